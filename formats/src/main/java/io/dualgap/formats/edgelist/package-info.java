/** Lists and tables of edges with any ids, as SNAP, KONECT and NetworkX write them, parsed on the executors. */
@Internal
package io.dualgap.formats.edgelist;

import io.dualgap.methods.Internal;
