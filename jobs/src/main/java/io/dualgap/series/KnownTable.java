package io.dualgap.series;

import io.dualgap.InputException;
import io.dualgap.formats.cells.CellTable;
import io.dualgap.formats.time.Timeline;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.network.DemandTable;
import io.dualgap.partitioning.Tasks;
import io.dualgap.traffic.screening.KnownPairs;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/** Reads the pairs that were measured directly. */
final class KnownTable {
    /** They travel with a slot's prices, so they may not be as many as a large matrix has. */
    private static final int MAX_PAIRS = 1_000_000;

    private KnownTable() {}

    /** One for each slot of the readings, in their runs. */
    static JavaRDD<KnownPairs> bySlot(DemandTable table, Timeline timeline, Ranges runs) {
        String source = table.name();
        int[] slots = timeline.requireOverlap(table.timeline(), source);
        JavaRDD<CellTable.Group> groups =
                table.cells().grouped(slots, runs.count(), (slot, destination) -> runs.rangeOf(slot), table.pairs());
        return Tasks.whole(groups, (run, own) -> {
                    Map<Integer, List<CellTable.Group>> bySlot =
                            own.stream().collect(Collectors.groupingBy(CellTable.Group::slot));
                    return IntStream.range(runs.start(run), runs.end(run))
                            .mapToObj(slot -> gathered(bySlot.getOrDefault(slot, List.of()), source))
                            .toList();
                })
                .flatMap(List::iterator);
    }

    private static KnownPairs gathered(List<CellTable.Group> groups, String source) {
        int count = groups.stream().mapToInt(group -> group.cells().size()).sum();
        InputException.require(
                count <= MAX_PAIRS,
                source + ": " + count + " known pairs at one time are more than the " + MAX_PAIRS + " allowed");
        KnownPairs known = new KnownPairs(new long[count], new double[count]);
        int next = 0;
        for (CellTable.Group group : groups) {
            for (int k = 0; k < group.cells().size(); k++) {
                known.pairs()[next] = KnownPairs.pair((int) group.cells().index(k), group.group());
                known.demands()[next++] = group.cells().value(k);
            }
        }
        return known;
    }
}
