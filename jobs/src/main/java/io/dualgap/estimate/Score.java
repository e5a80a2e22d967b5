package io.dualgap.estimate;

import io.dualgap.InputException;
import io.dualgap.io.CellTable;
import io.dualgap.io.Ids;
import io.dualgap.io.Timeline;
import io.dualgap.network.DemandTable;
import io.dualgap.network.Demands;
import io.dualgap.partitioning.Ranges;
import io.dualgap.partitioning.SortedShuffle;
import io.dualgap.partitioning.Sums;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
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

    /** Pairs each estimated column with the true one, on the executors. */
    static Score of(JavaRDD<Demands> estimate, Timeline timeline, DemandTable truth, Ranges destinations) {
        int[] slots = timeline.requireOverlap(truth.timeline(), truth.name());
        BitSet scored = new BitSet();
        Arrays.stream(slots).filter(slot -> slot != Ids.ABSENT).forEach(scored::set);
        JavaRDD<Demands> estimated = SortedShuffle.of(
                        estimate.filter(column -> scored.get(column.slot()))
                                .mapToPair(column ->
                                        new Tuple2<>(SortedShuffle.key(column.slot(), column.destination()), column)),
                        destinations.count(),
                        (slot, destination) -> destinations.rangeOf(destination))
                .values();
        JavaRDD<double[]> partial = estimated.zipPartitions(
                truth.byDestination(slots, destinations),
                (columns, groups) -> List.of(errors(columns, groups)).iterator());
        double[] sums = InputException.unwrapping(() -> Sums.inOrder(partial, sum -> sum, 4));
        return new Score(sums[0] / sums[1], Math.sqrt(sums[2] / sums[3]), scored.cardinality());
    }

    /** Σ |error|, Σ truth, Σ error² and Σ truth². Both sides are in one order, and the truth may skip columns. */
    private static double[] errors(Iterator<Demands> columns, Iterator<CellTable.Group> groups) {
        double[] sums = new double[4];
        CellTable.Group group = groups.hasNext() ? groups.next() : null;
        while (columns.hasNext()) {
            Demands column = columns.next();
            double[] truth = new double[column.byOrigin().length];
            if (group != null && group.slot() == column.slot() && group.group() == column.destination()) {
                group.cells().scatterInto(truth);
                group = groups.hasNext() ? groups.next() : null;
            }
            for (int origin = 0; origin < truth.length; origin++) {
                double error = column.byOrigin()[origin] - truth[origin];
                sums[0] += Math.abs(error);
                sums[1] += truth[origin];
                sums[2] += error * error;
                sums[3] += truth[origin] * truth[origin];
            }
        }
        return sums;
    }
}
