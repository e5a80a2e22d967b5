package io.dualgap.telemetry;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.InputException;
import io.dualgap.io.CellTable;
import io.dualgap.io.Timeline;
import io.dualgap.network.DemandTable;
import io.dualgap.network.Topology;
import io.dualgap.partitioning.Ranges;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.SortedShuffle;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;

/** The pairs that were measured directly in one slot, in order of destination and then of origin. */
@DefaultSerializer(JavaSerializer.class)
public record KnownPairs(long[] pairs, double[] demands) implements Serializable {
    public static final KnownPairs NONE = new KnownPairs(new long[0], new double[0]);

    /** They travel with a slot's prices, so they may not be as many as a large matrix has. */
    private static final int MAX_PAIRS = 1_000_000;

    /** Takes a pair's origin and demand. */
    @FunctionalInterface
    public interface Visitor {
        void visit(int origin, double demand);
    }

    /** One for each slot of the readings, in their runs. */
    static JavaRDD<KnownPairs> of(DemandTable table, Timeline timeline, Ranges runs) {
        Shared<Topology> names = table.topology();
        String source = table.name();
        return table.cells()
                .grouped(
                        timeline.requireOverlap(table.timeline(), source),
                        runs.count(),
                        (slot, destination) -> runs.rangeOf(slot),
                        (destination, origin) -> names.get().describePair((int) origin, destination))
                .mapPartitionsWithIndex(
                        (run, groups) -> {
                            Map<Integer, List<CellTable.Group>> bySlot = new HashMap<>();
                            groups.forEachRemaining(
                                    group -> bySlot.computeIfAbsent(group.slot(), slot -> new ArrayList<>())
                                            .add(group));
                            return IntStream.range(runs.start(run), runs.end(run))
                                    .mapToObj(slot -> gathered(bySlot.getOrDefault(slot, List.of()), source))
                                    .iterator();
                        },
                        false);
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
                known.pairs[next] =
                        SortedShuffle.key(group.group(), (int) group.cells().index(k));
                known.demands[next++] = group.cells().value(k);
            }
        }
        return known;
    }

    public boolean isEmpty() {
        return pairs.length == 0;
    }

    public void forEachTo(int destination, Visitor visitor) {
        int found = Arrays.binarySearch(pairs, SortedShuffle.key(destination, 0));
        for (int k = found >= 0 ? found : -found - 1;
                k < pairs.length && SortedShuffle.major(pairs[k]) == destination;
                k++) {
            visitor.visit(SortedShuffle.minor(pairs[k]), demands[k]);
        }
    }
}
