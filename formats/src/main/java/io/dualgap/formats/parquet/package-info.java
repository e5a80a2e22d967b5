/** Parquet, as Spark, Hive, Arrow and pandas write it. */
@Internal
package io.dualgap.formats.parquet;

import io.dualgap.methods.Internal;
