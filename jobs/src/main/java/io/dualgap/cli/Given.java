package io.dualgap.cli;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Applies the options that were given to immutable settings, and leaves the API's defaults for the rest. */
record Given<T>(T value) {
    <V> Given<T> and(@Nullable V option, BiFunction<T, V, T> apply) {
        return option == null ? this : new Given<>(apply.apply(value, option));
    }
}
