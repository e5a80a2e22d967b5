/** Graph files: GraphML, GML, and what the comments of a list of edges say. */
@Internal
package io.dualgap.formats.edges;

import io.dualgap.methods.Internal;
