/** The round, as the mathematics sees it: data in shards, a kernel run on each, and the results summed in order. */
@Internal
package io.dualgap.methods.shard;

import io.dualgap.methods.Internal;
