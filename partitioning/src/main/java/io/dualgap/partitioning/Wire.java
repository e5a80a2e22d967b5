package io.dualgap.partitioning;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** Vectors as little-endian bytes. Serialisers copy bytes in bulk, where they convert doubles one at a time. */
public final class Wire {
    private Wire() {}

    public static byte[] pack(double[] vector) {
        ByteBuffer bytes = ByteBuffer.allocate(Math.multiplyExact(Double.BYTES, vector.length))
                .order(ByteOrder.LITTLE_ENDIAN);
        bytes.asDoubleBuffer().put(vector);
        return bytes.array();
    }

    public static double[] unpack(byte[] bytes) {
        double[] vector = new double[bytes.length / Double.BYTES];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asDoubleBuffer().get(vector);
        return vector;
    }
}
