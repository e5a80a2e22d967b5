<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
<meta><granularity>5min</granularity><time>20040301-0000</time><unit>MBITPERSEC</unit></meta>
<networkStructure><nodes coordinatesType="geographical">
<node id="A"><coordinates><x>6.04</x><y>50.76</y></coordinates></node><node id="B"/><node id="C"/>
</nodes><links>
<link id="L1"><source>A</source><target>B</target><preInstalledModule><capacity>100.0</capacity><cost>0.0</cost></preInstalledModule><routingCost>1.0</routingCost></link>
<link id="L2"><source>C</source><target>B</target><routingCost>1.5</routingCost><additionalModules><addModule><capacity>40.0</capacity><cost>3290.0</cost></addModule></additionalModules></link>
<link id="L3"><source>A</source><target>C</target><preInstalledModule><capacity>50.0</capacity><cost>0.0</cost></preInstalledModule><routingCost>4.0</routingCost></link>
</links></networkStructure><demands>
<demand id="D1"><source>A</source><target>C</target><demandValue> 10.5 </demandValue></demand>
<demand id="D2"><source>C</source><target>B</target><routingUnit>2</routingUnit><demandValue>3.0</demandValue></demand>
<demand id="D3"><source>A</source><target>C</target><demandValue>2.0</demandValue></demand>
</demands></network>
