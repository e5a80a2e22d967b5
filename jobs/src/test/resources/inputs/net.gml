graph [
node [ id 1 label "Köln" graphics [ x 1 ] ]
node [ id 2 ]
edge [ source 1 target 2 weight 1.5 ]
]
