package io.dualgap.cli.options;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Applies the options that were given to immutable settings, and leaves the API's defaults for the rest. */
public record GivenOptions<T>(T value) {
    public <V> GivenOptions<T> and(@Nullable V option, BiFunction<T, V, T> apply) {
        return option == null ? this : new GivenOptions<>(apply.apply(value, option));
    }
}
