package io.dualgap.text;

import io.dualgap.InputException;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** Enum constants by the names that users write: in lower case, with hyphens. */
public final class Choices {
    private Choices() {}

    public static String label(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** Finds a constant, or refuses the name and lists those that there are. */
    public static <E extends Enum<E>> E of(String option, String name, E[] constants) {
        return Arrays.stream(constants)
                .filter(constant -> label(constant).equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new InputException(option + " cannot be " + Quoted.text(name) + "; choose one of "
                        + Arrays.stream(constants).map(Choices::label).collect(Collectors.joining(", "))));
    }
}
