package io.dualgap.examples;

import io.dualgap.methods.Internal;
import java.util.OptionalInt;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Examples in some format, ready to be parsed. */
@Internal
public interface ExampleSource {
    /** What messages call the data. */
    String name();

    /** The name of the label's column. */
    String label();

    FeatureNames features();

    JavaSparkContext context();

    /** A guess at the number of nonzeros before any is parsed, or 0 where the format gives no hint. */
    default double expectedEntries() {
        return 0;
    }

    /**
     * Parses on the executors. Parts come in input order, in about {@code tasks} partitions if the format can be cut.
     */
    JavaRDD<ExampleBatch> parts(ExampleBatch.Form form, OptionalInt tasks);

    /** Names a row by a place that a part recorded. */
    String describe(long place);
}
