package io.dualgap.partitioning;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * A message or a result on its way between the driver and an executor. Its vectors travel as little-endian bytes, which
 * serialisers copy in bulk where they convert doubles one at a time. The rest is serialised by Java, since Spark's Kryo
 * cannot handle records.
 */
public final class Wire<T extends Serializable> implements Serializable {
    /** The value, with a {@link Place} where each vector was. */
    private final byte[] frame;

    private final byte[][] vectors;

    private record Place(int vector) implements Serializable {}

    private Wire(byte[] frame, byte[][] vectors) {
        this.frame = frame;
        this.vectors = vectors;
    }

    static <T extends Serializable> Wire<T> of(T value) {
        ByteArrayOutputStream frame = new ByteArrayOutputStream();
        List<byte[]> vectors = new ArrayList<>();
        try (ObjectOutputStream out = new ObjectOutputStream(frame) {
            {
                enableReplaceObject(true);
            }

            @Override
            protected Object replaceObject(Object part) {
                if (part instanceof double[] vector) {
                    vectors.add(pack(vector));
                    return new Place(vectors.size() - 1);
                }
                return part;
            }
        }) {
            out.writeObject(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return new Wire<>(frame.toByteArray(), vectors.toArray(byte[][]::new));
    }

    /** A copy of the value. */
    @SuppressWarnings("unchecked")
    T read() {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(frame)) {
            {
                enableResolveObject(true);
            }

            @Override
            protected Object resolveObject(Object part) {
                return part instanceof Place place ? unpack(vectors[place.vector]) : part;
            }
        }) {
            return (T) in.readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new IllegalStateException("a round's message cannot be read", e);
        }
    }

    long bytes() {
        return frame.length
                + Arrays.stream(vectors).mapToLong(vector -> vector.length).sum();
    }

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
