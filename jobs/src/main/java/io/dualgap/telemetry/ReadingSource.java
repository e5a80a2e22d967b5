package io.dualgap.telemetry;

import io.dualgap.formats.time.Timeline;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.text.RateUnit;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.graph.SlotLoads;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/** A parsed table of readings. */
interface ReadingSource {
    Timeline timeline();

    /**
     * Every slot of a series, with NaN for the rows that this table does not give.
     *
     * @param slots the series' slot for each of this table's, or {@link Ids#ABSENT}
     */
    JavaRDD<SlotLoads> readings(int[] slots, Ranges runs);

    /** That of the readings, if the files state one. */
    Optional<RateUnit> unit();

    List<String> warnings();

    /** The rows whose 32-bit counters wrap, with no sign in their own polls that they do so twice between two. */
    default IntStream wrapping() {
        return IntStream.empty();
    }

    /** A run's slots, with nothing read. */
    static List<SlotLoads> blank(Ranges runs, int run, RoutingShape shape) {
        return IntStream.range(runs.start(run), runs.end(run))
                .mapToObj(slot -> new SlotLoads(slot, Vectors.filled(shape.rows(), Double.NaN)))
                .toList();
    }
}
