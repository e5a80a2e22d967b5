package io.dualgap.telemetry;

import io.dualgap.formats.cells.CellTable;
import io.dualgap.formats.time.Timeline;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * A parsed table of rates.
 *
 * @param timeline a time for each of the cells' own
 */
record RateTable(CellTable cells, RateSurvey survey, Timeline timeline) {
    static RateTable of(CellTable cells, int rows) {
        return new RateTable(cells, RateSurvey.of(cells, rows), cells.timeline());
    }

    /** Whether its stamps end their intervals, and show how long those are. */
    boolean stampsEnds() {
        return cells.stampsEnds() && timeline.seconds().length > 1;
    }

    /**
     * Names each interval by its start, as slots are. Intervals never grow towards the present, so a longer gap between
     * stamps is a hole.
     */
    RateTable byStarts() {
        double[] ends = timeline.seconds();
        double[] starts = new double[ends.length];
        double length = ends[1] - ends[0];
        for (int k = 0; k < ends.length; k++) {
            length = k == 0 ? length : Math.min(length, ends[k] - ends[k - 1]);
            starts[k] = ends[k] - length;
        }
        return new RateTable(cells, survey, timeline.spelling(starts));
    }

    /** How many of another table's instants it has. */
    long timesInCommon(RateTable other) {
        return Arrays.stream(other.timeline.seconds())
                .filter(instant -> Arrays.binarySearch(timeline.seconds(), instant) >= 0)
                .count();
    }

    /** The row and the instant of each reading. */
    JavaRDD<Tuple2<Integer, Double>> stamps() {
        double[] seconds = timeline.seconds();
        return cells.pieces()
                .flatMap(piece -> IntStream.range(0, piece.cells().size())
                        .filter(k -> piece.cells().value(k) >= 0)
                        .mapToObj(k -> new Tuple2<>(RateCells.row(piece.cells().index(k)), seconds[piece.slot()]))
                        .iterator());
    }

    DoubleStream instantsRead() {
        return survey.timesRead().mapToDouble(time -> timeline.seconds()[time]);
    }
}
