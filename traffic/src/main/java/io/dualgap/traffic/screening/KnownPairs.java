package io.dualgap.traffic.screening;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.Arrays;

/** The pairs that were measured directly in one slot, in order of destination and then of origin. */
@DefaultSerializer(JavaSerializer.class)
public record KnownPairs(long[] pairs, double[] demands) implements Serializable {
    public static final KnownPairs NONE = new KnownPairs(new long[0], new double[0]);

    /** Takes a pair's origin and demand. */
    @FunctionalInterface
    public interface Visitor {
        void visit(int origin, double demand);
    }

    /** How a pair is held. */
    public static long pair(int origin, int destination) {
        return (long) destination << Integer.SIZE | origin;
    }

    public boolean isEmpty() {
        return pairs.length == 0;
    }

    public void forEachTo(int destination, Visitor visitor) {
        int found = Arrays.binarySearch(pairs, pair(0, destination));
        for (int k = found >= 0 ? found : -found - 1;
                k < pairs.length && pairs[k] >>> Integer.SIZE == destination;
                k++) {
            visitor.visit((int) pairs[k], demands[k]);
        }
    }
}
