package io.dualgap.partitioning;

import io.dualgap.methods.shard.SharedValue;
import java.io.Serializable;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;

/**
 * A value sent to each executor once. It always travels by Java serialisation, whatever {@code spark.serializer} says,
 * because the Kryo that Spark ships cannot handle records.
 */
public final class Shared<T extends Serializable> implements SharedValue<T>, AutoCloseable {
    private final Broadcast<KryoSafe<T>> broadcast;

    private Shared(Broadcast<KryoSafe<T>> broadcast) {
        this.broadcast = broadcast;
    }

    public static <T extends Serializable> Shared<T> of(JavaSparkContext spark, T value) {
        return new Shared<>(spark.broadcast(new KryoSafe<>(value)));
    }

    @Override
    public T get() {
        return broadcast.value().content();
    }

    /** Frees every copy. This breaks any RDD whose lineage still holds the value, even a cached one. */
    @Override
    public void close() {
        broadcast.destroy(false);
    }
}
