package io.dualgap.cli.options;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Applies the options that were given to immutable settings, and leaves the API's defaults for the rest. */
public record Given<T>(T value) {
    public <V> Given<T> and(@Nullable V option, BiFunction<T, V, T> apply) {
        return option == null ? this : new Given<>(apply.apply(value, option));
    }
}
