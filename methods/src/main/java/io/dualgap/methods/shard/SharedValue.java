package io.dualgap.methods.shard;

import java.io.Serializable;

/** A value that kernels can reach wherever they run, without carrying it along. */
@FunctionalInterface
public interface SharedValue<T> extends Serializable {
    T get();
}
