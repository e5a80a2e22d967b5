package io.dualgap.io;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.InputException;
import io.dualgap.partitioning.SortedShuffle;
import io.dualgap.partitioning.Tasks;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.storage.StorageLevel;
import scala.Tuple2;

/**
 * A table of numbers, parsed once on the executors and cached in primitive chunks. Each number belongs to a time and a
 * group, and has an index within the group: a demand, for one, has its destination as group and its origin as index.
 */
public final class CellTable implements AutoCloseable {
    private static final int CELLS_IN_BUFFER = 1 << 20;

    private final JavaRDD<Chunk> parsed;
    private final JavaRDD<Chunk> chunks;
    private final Places places;
    private final Ids times;
    private final Chronology chronology;

    /** Turns the rows of one part into cells. */
    @FunctionalInterface
    public interface RowFormat extends Serializable {
        /** Looks at the header, and returns the action that reads the cursor's current row. */
        Consumer<Sink> bind(Cursor cursor);
    }

    /** Takes the cells of a row. */
    @FunctionalInterface
    public interface Sink {
        void add(int group, long index, double value);
    }

    /** Says what a cell stands for, in the error for one that is given twice. */
    @FunctionalInterface
    public interface Naming extends Serializable {
        String name(int group, long index);
    }

    /** All the cells of one group at one time, in order of index. */
    @DefaultSerializer(JavaSerializer.class)
    public record Group(int slot, int group, Cells cells) implements Serializable {}

    /** Some of the cells at one time, by group. */
    @DefaultSerializer(JavaSerializer.class)
    record Chunk(String time, Map<Integer, Cells> groups) implements Serializable {}

    private CellTable(JavaRDD<Chunk> chunks, Table table, Ids times) {
        RepeatedHour.Resolved resolved = RepeatedHour.resolve(chunks, times, table);
        this.parsed = chunks;
        this.chunks = resolved.chunks();
        this.places = table.places();
        this.times = resolved.times();
        this.chronology = resolved.chronology();
    }

    /** Parses the table now, so that bad cells are reported before any work. */
    public static CellTable parse(Table table, RowFormat format) {
        boolean timed = table.header().has(Column.TIME);
        JavaRDD<Chunk> chunks =
                table.mapParts(cursor -> chunksOf(cursor, format, timed)).persist(StorageLevel.MEMORY_AND_DISK());
        try {
            List<String> times = InputException.unwrapping(() -> chunks.mapPartitions(part -> {
                        Set<String> seen = new LinkedHashSet<>();
                        part.forEachRemaining(chunk -> seen.add(chunk.time()));
                        return seen.iterator();
                    })
                    .collect());
            return new CellTable(chunks, table, Ids.of(times));
        } catch (InputException e) {
            chunks.unpersist(false);
            throw e;
        }
    }

    private static Iterator<Chunk> chunksOf(Cursor cursor, RowFormat format, boolean timed) {
        RowTimes times = new RowTimes(cursor);
        if (timed != times.isTimed()) {
            throw cursor.error("the files of one table must all have a time column, or none");
        }
        Consumer<Sink> readRow = format.bind(cursor);
        return Batches.flatten(() -> {
            Map<String, Chunk> buffer = new LinkedHashMap<>();
            int[] cells = {0};
            while (cells[0] < CELLS_IN_BUFFER && cursor.next()) {
                Chunk chunk = buffer.computeIfAbsent(times.current(), time -> new Chunk(time, new HashMap<>()));
                readRow.accept((group, index, value) -> {
                    chunk.groups().computeIfAbsent(group, key -> new Cells()).add(index, value, cursor.place());
                    cells[0]++;
                });
            }
            buffer.values().forEach(chunk -> chunk.groups().values().forEach(Cells::trimmed));
            return List.copyOf(buffer.values());
        });
    }

    /** A table with rows and no time column has just {@link Timeline#NO_TIME}. */
    public Timeline timeline() {
        return chronology.timeline();
    }

    public Places places() {
        return places;
    }

    /**
     * Gathers each group, and refuses a cell that is given twice. A partition holds its groups in order of slot, then
     * of group.
     *
     * @param slots the slot of each of {@link #timeline()}, or {@link Ids#ABSENT} to leave that time out
     */
    public JavaRDD<Group> grouped(int[] slots, int partitions, SortedShuffle.Placement placement, Naming naming) {
        return gathered(slots, partitions, placement, naming, false);
    }

    /** As {@link #grouped}, but an element is one group at all the times that have it, in order. */
    public JavaRDD<List<Group>> overTime(int partitions, Tasks.Work<Integer, Integer> placement, Naming naming) {
        return gathered(timeline().identity(), partitions, (group, slot) -> placement.apply(group), naming, true)
                .mapPartitions(groups -> Batches.<Group, List<Group>>foldRuns(
                        groups, Group::group, first -> new ArrayList<>(), List::add));
    }

    private JavaRDD<Group> gathered(
            int[] slots, int partitions, SortedShuffle.Placement placement, Naming naming, boolean groupFirst) {
        Ids ownTimes = times;
        Places ownPlaces = places;
        int[] slotOfTime = Arrays.stream(chronology.slots())
                .map(own -> own == Ids.ABSENT ? own : slots[own])
                .toArray();
        Map<Integer, String> hints = timeline().hintsOnRepeats(slots);
        JavaPairRDD<Long, Cells> keyed = chunks.flatMapToPair(chunk -> {
            int slot = slotOfTime[ownTimes.find(chunk.time())];
            return chunk.groups().entrySet().stream()
                    .filter(group -> slot != Ids.ABSENT)
                    .map(group -> new Tuple2<>(
                            groupFirst
                                    ? SortedShuffle.key(group.getKey(), slot)
                                    : SortedShuffle.key(slot, group.getKey()),
                            group.getValue()))
                    .iterator();
        });
        return SortedShuffle.of(keyed, partitions, placement)
                .mapPartitions(sorted -> Batches.foldRuns(
                        sorted,
                        Tuple2::_1,
                        first -> emptyGroup(first._1(), groupFirst),
                        (Group group, Tuple2<Long, Cells> chunk) ->
                                group.cells().addAll(chunk._2())))
                .map(group -> sorted(group, ownPlaces, naming, hints.getOrDefault(group.slot(), "")));
    }

    private static Group emptyGroup(long key, boolean groupFirst) {
        int major = SortedShuffle.major(key);
        int minor = SortedShuffle.minor(key);
        return groupFirst ? new Group(minor, major, new Cells()) : new Group(major, minor, new Cells());
    }

    private static Group sorted(Group group, Places places, Naming naming, String hint) {
        Cells cells = group.cells().sorted();
        for (int k = 1; k < cells.size(); k++) {
            if (cells.index(k) == cells.index(k - 1)) {
                throw places.error(
                        cells.place(k),
                        naming.name(group.group(), cells.index(k)) + " is given twice; first at "
                                + places.describe(cells.place(k - 1)) + hint);
            }
        }
        return new Group(group.slot(), group.group(), cells.trimmed());
    }

    @Override
    public void close() {
        parsed.unpersist(false);
    }
}
