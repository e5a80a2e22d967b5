package io.dualgap.estimate;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.BitSet;

/**
 * One slot's estimate.
 *
 * @param point the prices of the rows in the fit, from which a solve can continue
 * @param measured the reading of every row, NaN where it is missing
 * @param fitted the load that the estimate puts on every row
 * @param unexplained the rows with a positive reading that no pair can carry
 */
@DefaultSerializer(JavaSerializer.class)
record SlotFit(
        SlotOutcome outcome, Answer answer, double[] point, double[] measured, double[] fitted, BitSet unexplained)
        implements Serializable {

    /** The {@code status} of a row in {@code links.csv}. */
    String status(int row) {
        return Double.isNaN(measured[row]) ? "missing" : unexplained.get(row) ? "unexplained" : "ok";
    }
}
