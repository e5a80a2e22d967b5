package io.dualgap.telemetry;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.InputException;
import io.dualgap.formats.cells.CellTable;
import io.dualgap.formats.cells.Cells;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.partitioning.Tasks;
import io.dualgap.traffic.counters.Increments;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/** What one pass over a table of rates shows: its notations, how often each row was read, their signs and trends. */
@DefaultSerializer(JavaSerializer.class)
final class RateSurvey implements Serializable {
    private static final long NOWHERE = Long.MAX_VALUE;

    /** Where each notation is first used for a positive reading. */
    private final long[] firstUse = new long[RateCells.NOTATIONS];

    private final int[] readings;
    private final BitSet positive = new BitSet();
    private final BitSet negative = new BitSet();

    /** The rows with a negative reading other than −1, which pollers write where they got no answer. */
    private final BitSet mirrored = new BitSet();

    private final BitSet timesRead = new BitSet();

    private final Trend[] trends;

    private RateSurvey(int rows) {
        this.trends = new Trend[rows];
        this.readings = new int[rows];
        Arrays.fill(firstUse, NOWHERE);
        Arrays.fill(trends, Trend.EMPTY);
    }

    static RateSurvey of(CellTable table, int rows) {
        JavaRDD<RateSurvey> parts = Tasks.tallied(
                table.pieces(), () -> new RateSurvey(rows), (survey, piece) -> survey.add(piece.slot(), piece.cells()));
        return InputException.unwrapping(
                () -> Tasks.collect(parts).stream().reduce(new RateSurvey(rows), RateSurvey::merge));
    }

    private void add(int time, Cells cells) {
        for (int k = 0; k < cells.size(); k++) {
            int row = RateCells.row(cells.index(k));
            double value = cells.value(k);
            if (value >= 0) {
                readings[row]++;
                timesRead.set(time);
            }
            if (value > 0) {
                int notation = RateCells.notation(cells.index(k));
                firstUse[notation] = Math.min(firstUse[notation], cells.place(k));
                positive.set(row);
                trends[row] = trends[row].with(time, value);
            } else if (value < 0) {
                negative.set(row);
                mirrored.set(row, mirrored.get(row) || value != -1);
            }
        }
    }

    private RateSurvey merge(RateSurvey other) {
        Arrays.setAll(firstUse, notation -> Math.min(firstUse[notation], other.firstUse[notation]));
        Arrays.setAll(readings, row -> readings[row] + other.readings[row]);
        Arrays.setAll(trends, row -> trends[row].with(other.trends[row]));
        positive.or(other.positive);
        negative.or(other.negative);
        mirrored.or(other.mirrored);
        timesRead.or(other.timesRead);
        return this;
    }

    boolean uses(int notation) {
        return firstUse[notation] != NOWHERE;
    }

    long firstUse(int notation) {
        return firstUse[notation];
    }

    int[] rowsRead() {
        return Vectors.where(readings.length, row -> readings[row] > 0);
    }

    /** The slots of the table's own timeline that have a reading. */
    IntStream timesRead() {
        return timesRead.stream();
    }

    /** Whether some row was read at every such time, so that no two of them can be one round of polls. */
    boolean isInStep() {
        int times = timesRead.cardinality();
        return Arrays.stream(readings).anyMatch(count -> count >= times);
    }

    /** Whether the rows that were read at all lack over three quarters of the times. */
    boolean isScattered() {
        return 4 * Arrays.stream(readings).asLongStream().sum() < (long) rowsRead().length * timesRead.cardinality();
    }

    /** Whether nearly all rows only grow, and to a size that counters reach sooner than rates do. */
    boolean looksCumulative() {
        List<Trend> rows = positive.stream()
                .filter(row -> readings[row] >= 6)
                .mapToObj(row -> trends[row])
                .toList();
        long large = rows.stream()
                .filter(trend -> trend.most() > Increments.RANGE_OF_32_BITS)
                .count();
        return rows.stream().filter(Trend::grows).count() > 0.8 * rows.size() && 2 * large >= rows.size();
    }

    /** The rows that have negative readings and no positive one. Zeros beside a −1 are just a quiet link's. */
    int[] alwaysNegative() {
        return negative.stream()
                .filter(row -> !positive.get(row) && (readings[row] == 0 || mirrored.get(row)))
                .toArray();
    }

    /** A row's first and last readings with their times, and its least and most. They may be added in any order. */
    private record Trend(int from, double first, int to, double last, double least, double most)
            implements Serializable {

        static final Trend EMPTY = new Trend(
                Integer.MAX_VALUE, Double.NaN, -1, Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);

        Trend with(int time, double value) {
            return with(new Trend(time, value, time, value, value, value));
        }

        Trend with(Trend other) {
            Trend early = from <= other.from ? this : other;
            Trend late = to >= other.to ? this : other;
            return new Trend(
                    early.from,
                    early.first,
                    late.to,
                    late.last,
                    Math.min(least, other.least),
                    Math.max(most, other.most));
        }

        /** Whether the readings go from their least to their most. */
        boolean grows() {
            return first == least && last == most && least < most;
        }
    }
}
