/** Shards on Spark: cutting work evenly, caching it on executors, and running rounds over it. */
@Internal
package io.dualgap.partitioning;

import io.dualgap.methods.Internal;
