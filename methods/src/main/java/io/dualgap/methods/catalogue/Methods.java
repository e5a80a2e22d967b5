package io.dualgap.methods.catalogue;

import io.dualgap.InputException;
import io.dualgap.SolveSettings;
import io.dualgap.methods.Trait;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** The catalogue as the jobs use it. */
public final class Methods {
    private Methods() {}

    /** Finds a method, or refuses it and names those that suit a problem with these traits. */
    public static Listing choose(String name, Set<Trait> traits) {
        try {
            return Catalogue.choose(name, traits);
        } catch (IllegalArgumentException e) {
            throw new InputException("--method " + e.getMessage());
        }
    }

    public static Tuning tuning(SolveSettings settings) {
        return Tuning.of(settings.tolerance(), settings.seed(), settings.sgd());
    }

    /** The settings for each of the methods that they name. */
    public static List<SolveSettings> each(SolveSettings settings) {
        List<String> names = Arrays.stream(settings.method().split(",", -1))
                .map(String::strip)
                .distinct()
                .toList();
        InputException.require(
                names.size() == 1 || settings.checkpoint().isEmpty(),
                "--checkpoint takes one method, not a comparison");
        return names.stream().map(settings::method).toList();
    }
}
