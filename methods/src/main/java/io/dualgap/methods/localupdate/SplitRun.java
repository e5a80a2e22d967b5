package io.dualgap.methods.localupdate;

import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.split.Split;
import io.dualgap.methods.split.SplitTuning;
import java.io.Serializable;
import java.util.Map;

/** A method's state on one {@link Split}, in that split's coordinates. */
abstract class SplitRun<E extends Serializable> implements AutoCloseable {
    final Split<E> split;
    final SplitTuning tuning;

    SplitRun(Split<E> split, SplitTuning tuning) {
        this.split = split;
        this.tuning = tuning;
    }

    abstract Evaluation latest();

    /** The point to carry on from, if the sum is posed anew. */
    Evaluation best() {
        return latest();
    }

    /** The method's own columns of the trace. */
    abstract Map<String, Double> details();

    /** Returns false if the method can make no further progress on this split. */
    abstract boolean step();

    /** Whether it has gone so far wrong that it must begin again from its best point. */
    boolean isLost() {
        return false;
    }

    @Override
    public void close() {}
}
