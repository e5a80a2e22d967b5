package io.dualgap.partitioning;

import java.io.Serializable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/**
 * A value sent to each executor once. It always travels by Java serialisation, whatever {@code spark.serializer} says,
 * because the Kryo that Spark ships cannot handle records.
 */
public final class Shared<T extends Serializable> implements Serializable, AutoCloseable {
    private final Broadcast<Parcel<T>> broadcast;

    private Shared(Broadcast<Parcel<T>> broadcast) {
        this.broadcast = broadcast;
    }

    public static <T extends Serializable> Shared<T> of(JavaSparkContext spark, T value) {
        return new Shared<>(spark.broadcast(new Parcel<>(value)));
    }

    public T get() {
        return broadcast.value().content();
    }

    /** Frees every copy. This breaks any RDD whose lineage still holds the value, even a cached one. */
    @Override
    public void close() {
        broadcast.destroy(false);
    }
}
