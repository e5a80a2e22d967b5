/** PageRank over edges in shards, and the methods that are its own. */
@Internal
package io.dualgap.methods.pagerank;

import io.dualgap.methods.Internal;
