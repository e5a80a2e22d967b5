package io.dualgap.methods.shard;

import io.dualgap.methods.linalg.Vectors;
import java.util.Arrays;

/** Several vectors in the one array that a round carries. They are taken out in the order that they were put in. */
public final class Packet {
    private final double[] content;
    private int position;

    public Packet(double[] content) {
        this.content = content;
    }

    public static double[] of(double[]... parts) {
        return Vectors.concat(parts);
    }

    public double[] take(int length) {
        position += length;
        return Arrays.copyOfRange(content, position - length, position);
    }

    public double takeOne() {
        return content[position++];
    }

    public double[] takeRest() {
        return take(content.length - position);
    }
}
