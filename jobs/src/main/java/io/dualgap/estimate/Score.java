package io.dualgap.estimate;

import io.dualgap.InputException;
import io.dualgap.formats.cells.CellTable;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Fold;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.network.DemandTable;
import io.dualgap.partitioning.SortedShuffle;
import io.dualgap.partitioning.Sums;
import io.dualgap.partitioning.Tasks;
import io.dualgap.text.Ids;
import io.dualgap.traffic.graph.Demands;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/** How far an estimate is from the true demands, over all pairs and times. */
public final class Score {
    private final double nmae;
    private final double nrmse;
    private final long slots;

    private Score(double nmae, double nrmse, long slots) {
        this.nmae = nmae;
        this.nrmse = nrmse;
        this.slots = slots;
    }

    /** Σ |estimate − truth| / Σ truth. */
    public double nmae() {
        return nmae;
    }

    /** ‖estimate − truth‖₂ / ‖truth‖₂. */
    public double nrmse() {
        return nrmse;
    }

    /** The slots scored: those whose time the truth has. */
    public long slots() {
        return slots;
    }

    static Score of(Matrices estimate, DemandTable truth) {
        Errors sums =
                compare(estimate, estimate.columns(), column -> column, truth, Errors::of, new Errors(0, 0, 0, 0));
        return new Score(
                sums.absolute / sums.truth,
                Math.sqrt(sums.squares / sums.truthSquares),
                scored(estimate, truth).cardinality());
    }

    /** The share of the true demands that their 90% intervals cover, and Σ width / Σ truth. */
    static Map<String, Double> ofIntervals(Matrices estimate, DemandTable truth) {
        Intervals.Coverage sums = compare(
                estimate,
                estimate.intervals(),
                Intervals::estimate,
                truth,
                Intervals::coverage,
                new Intervals.Coverage(0, 0, 0, 0));
        return new TreeMap<>(Map.of(
                "interval_coverage", sums.covered() / sums.active(), "interval_width", sums.width() / sums.truth()));
    }

    /** Gives sums over a column and its true demands. */
    private interface Comparison<T, R> extends Serializable {
        R sums(T column, double[] truth);
    }

    private static BitSet scored(Matrices estimate, DemandTable truth) {
        BitSet scored = new BitSet();
        Arrays.stream(estimate.timeline().requireOverlap(truth.timeline(), truth.name()))
                .filter(slot -> slot != Ids.ABSENT)
                .forEach(scored::set);
        return scored;
    }

    /**
     * Pairs each column with the true one, on the executors. Both sides are in one order, and the truth may skip
     * columns.
     */
    private static <T, R extends Record & Serializable> R compare(
            Matrices estimate,
            JavaRDD<T> columns,
            Tasks.Work<T, Demands> demandsOf,
            DemandTable truth,
            Comparison<T, R> comparison,
            R zero) {
        BitSet scored = scored(estimate, truth);
        Ranges destinations = estimate.destinations();
        JavaRDD<T> sorted = SortedShuffle.of(
                        columns.filter(column ->
                                        scored.get(demandsOf.apply(column).slot()))
                                .mapToPair(column -> new Tuple2<>(
                                        SortedShuffle.key(
                                                demandsOf.apply(column).slot(),
                                                demandsOf.apply(column).destination()),
                                        column)),
                        destinations.count(),
                        (slot, destination) -> destinations.rangeOf(destination))
                .values();
        JavaRDD<R> partial = sorted.zipPartitions(
                truth.byDestination(estimate.timeline().slotsOf(truth.timeline()), destinations), (own, groups) -> {
                    R sums = zero;
                    CellTable.Group group = groups.hasNext() ? groups.next() : null;
                    while (own.hasNext()) {
                        T column = own.next();
                        Demands demands = demandsOf.apply(column);
                        double[] actual = new double[demands.byOrigin().length];
                        if (group != null && group.slot() == demands.slot() && group.group() == demands.destination()) {
                            group.cells().scatterInto(actual);
                            group = groups.hasNext() ? groups.next() : null;
                        }
                        sums = Fold.SUM.over(List.of(sums, comparison.sums(column, actual)));
                    }
                    return List.of(sums).iterator();
                });
        return InputException.unwrapping(() -> Sums.inOrder(partial, sum -> sum, zero));
    }

    /** Σ |error|, Σ truth, Σ error² and Σ truth². */
    private record Errors(double absolute, double truth, double squares, double truthSquares) implements Serializable {
        static Errors of(Demands column, double[] truth) {
            double[] errors = Vectors.minus(column.byOrigin(), truth);
            return new Errors(
                    Arrays.stream(errors).map(Math::abs).sum(),
                    Vectors.sum(truth),
                    Vectors.dot(errors, errors),
                    Vectors.dot(truth, truth));
        }
    }
}
