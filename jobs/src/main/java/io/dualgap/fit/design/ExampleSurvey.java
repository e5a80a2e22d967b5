package io.dualgap.fit.design;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.examples.ExampleBatch;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.Vectors;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * What a first look at the examples shows.
 *
 * @param squaredEntries Σ over rows of their entries squared, which is twice the cost of a Hessian
 * @param labelSum Σ weight · label, for labels that are numbers
 * @param classes each label as written, in order of appearance, with its first place and its weight
 */
@DefaultSerializer(JavaSerializer.class)
public record ExampleSurvey(
        long rows,
        long entries,
        double squaredEntries,
        int lastColumn,
        double weight,
        double labelSum,
        Map<String, Seen> classes)
        implements Serializable {

    /** Where a label first occurs, and the weight of its rows. */
    public record Seen(long firstPlace, double weight) implements Serializable {}

    public static final ExampleSurvey EMPTY = new ExampleSurvey(0, 0, 0, 0, 0, 0, Map.of());

    public static ExampleSurvey of(ExampleBatch part) {
        SparseRows rows = part.rows();
        double squaredEntries = 0;
        int lastColumn = 0;
        double[] classWeights = new double[part.classes().size()];
        for (int row = 0; row < part.size(); row++) {
            double entries = rows.start(row + 1) - rows.start(row);
            squaredEntries += entries * entries;
            lastColumn = entries > 0 ? Math.max(lastColumn, rows.columns()[rows.start(row + 1) - 1]) : lastColumn;
            if (classWeights.length > 0) {
                classWeights[(int) part.labels()[row]] += part.weights()[row];
            }
        }
        Map<String, Seen> classes = new LinkedHashMap<>();
        for (int c = 0; c < classWeights.length; c++) {
            classes.put(part.classes().get(c), new Seen(part.firstPlaces().get(c), classWeights[c]));
        }
        return new ExampleSurvey(
                part.size(),
                rows.entries(),
                squaredEntries,
                lastColumn,
                Vectors.sum(part.weights()),
                Vectors.dot(part.weights(), part.labels()),
                classes);
    }

    public ExampleSurvey plus(ExampleSurvey later) {
        Map<String, Seen> both = new LinkedHashMap<>(classes);
        later.classes.forEach(
                (name, seen) -> both.merge(name, seen, (a, b) -> new Seen(a.firstPlace, a.weight + b.weight)));
        return new ExampleSurvey(
                rows + later.rows,
                entries + later.entries,
                squaredEntries + later.squaredEntries,
                Math.max(lastColumn, later.lastColumn),
                weight + later.weight,
                labelSum + later.labelSum,
                both);
    }

    /** Each class's share of the weight. */
    public double[] shares(Classes ordered) {
        double[] shares = new double[ordered.names().size()];
        int[] positions = ordered.find(List.copyOf(classes.keySet()));
        int k = 0;
        for (Seen seen : classes.values()) {
            int position = positions[k++];
            if (position >= 0) {
                shares[position] += seen.weight / weight;
            }
        }
        return shares;
    }

    /** The classes all of whose rows have a weight of zero. */
    public List<String> empty(Classes ordered) {
        double[] shares = shares(ordered);
        return IntStream.range(0, shares.length)
                .filter(c -> shares[c] == 0)
                .mapToObj(ordered.names()::get)
                .toList();
    }
}
