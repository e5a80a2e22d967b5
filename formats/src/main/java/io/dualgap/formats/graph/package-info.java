/** What files say of a graph: GraphML, GML, and the comments and columns that make edges undirected. */
@Internal
package io.dualgap.formats.graph;

import io.dualgap.methods.Internal;
