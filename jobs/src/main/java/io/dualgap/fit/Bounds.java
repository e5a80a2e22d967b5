package io.dualgap.fit;

import io.dualgap.InputException;
import io.dualgap.examples.ExampleSource;
import io.dualgap.examples.FeatureNames;
import io.dualgap.fit.design.ColumnMap;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.Box;
import io.dualgap.text.Figures;
import io.dualgap.text.Quoted;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where the weights must lie. The intercept is always free.
 *
 * @param lower by the name of a feature or of a column of words, or under {@link #ALL} for those that have none
 */
record Bounds(Map<String, Double> lower, Map<String, Double> upper) {
    static final String ALL = "";
    static final Bounds NONE = new Bounds(Map.of(), Map.of());

    Bounds withLower(String name, double bound) {
        InputException.require(bound < Double.POSITIVE_INFINITY, "--lower cannot be " + bound);
        return new Bounds(with(lower, name, bound), upper);
    }

    Bounds withUpper(String name, double bound) {
        InputException.require(bound > Double.NEGATIVE_INFINITY, "--upper cannot be " + bound);
        return new Bounds(lower, with(upper, name, bound));
    }

    private static Map<String, Double> with(Map<String, Double> bounds, String name, double bound) {
        Map<String, Double> more = new TreeMap<>(bounds);
        more.put(name, bound + 0.0);
        return more;
    }

    boolean any() {
        return Stream.concat(lower.values().stream(), upper.values().stream()).anyMatch(Double::isFinite);
    }

    /** The columns that are features even if they are zero in every row: a table's, and the indices that are named. */
    IntStream declaredIn(FeatureNames names) {
        if (!any()) {
            return IntStream.empty();
        } else if (names instanceof FeatureNames.ByHeading table) {
            return IntStream.rangeClosed(1, table.names().size());
        }
        return Stream.concat(lower.keySet().stream(), upper.keySet().stream()).mapToInt(names.lookUp());
    }

    /**
     * The bounds of each column of a design, or a box of no entries if there are none.
     *
     * @param occurs whether any row has the column; an index that none has is no feature
     */
    Box on(ExampleSource source, ColumnMap columns, IntPredicate occurs) {
        if (!any()) {
            return Box.everything(0);
        }
        Box box = new Box(
                side("--lower", lower, Double.NEGATIVE_INFINITY, source, columns),
                side("--upper", upper, Double.POSITIVE_INFINITY, source, columns));
        Set<Integer> declared = declaredIn(source.features()).boxed().collect(Collectors.toSet());
        for (int j = 1; j < columns.size(); j++) {
            if (!occurs.test(j) && !declared.contains(columns.column(j))) {
                box.lower()[j] = Double.NEGATIVE_INFINITY;
                box.upper()[j] = Double.POSITIVE_INFINITY;
            } else if (box.lower()[j] > box.upper()[j]) {
                throw new InputException(
                        "the feature " + Quoted.text(source.features().name(columns.column(j)))
                                + " has --lower " + Figures.exact(box.lower()[j]) + " above --upper "
                                + Figures.exact(box.upper()[j]));
            }
        }
        return box;
    }

    /** A word's own bound outranks its column's, whose name is a prefix of its own and so comes first. */
    private static double[] side(
            String option, Map<String, Double> given, double none, ExampleSource source, ColumnMap columns) {
        FeatureNames names = source.features();
        double[] bounds = Vectors.filled(columns.size(), given.getOrDefault(ALL, none));
        bounds[0] = none;
        SortedMap<String, Double> named = new TreeMap<>(given);
        named.remove(ALL);
        if (named.isEmpty()) {
            return bounds;
        }
        ToIntFunction<String> lookUp = names.lookUp();
        named.forEach((name, bound) -> {
            int[] own = names.vocabulary().featuresOf(name).stream()
                    .mapToInt(lookUp)
                    .toArray();
            InputException.require(
                    Arrays.stream(own).anyMatch(column -> column > 0),
                    option + ": " + source.name() + " has no feature " + Quoted.text(name)
                            + (name.contains("intercept") ? ", and the intercept takes no bound" : ""));
            Arrays.stream(own).map(columns::number).filter(j -> j > 0).forEach(j -> bounds[j] = bound);
        });
        return bounds;
    }

    void describe(Map<String, Object> described) {
        if (any()) {
            described.put("lower", words(lower));
            described.put("upper", words(upper));
        }
    }

    private static String words(Map<String, Double> bounds) {
        return bounds.entrySet().stream()
                .map(each -> (each.getKey().equals(ALL) ? "" : each.getKey() + "=") + each.getValue())
                .collect(Collectors.joining(", "));
    }
}
