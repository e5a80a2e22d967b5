package io.dualgap.formats.cells;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.formats.table.Table;
import io.dualgap.formats.time.Chronology;
import io.dualgap.formats.time.DaylightSaving;
import io.dualgap.formats.time.Instants;
import io.dualgap.formats.time.Timeline;
import io.dualgap.text.ClockChange;
import io.dualgap.text.Ids;
import java.io.Serializable;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import scala.Tuple2;

/**
 * Tells apart the two passes of the hour that a zone's clocks repeat in autumn. The rows of one link, node or pair are
 * in the first pass until their time stops advancing, so a table may be in order of time or of link, and oldest or
 * newest first. Each such time is then given its offset.
 */
record RepeatedHour(Map<String, Stamp> stamps, int direction) implements Serializable {

    /** A table's cells, with the times that they now have. */
    record Resolved(JavaRDD<CellTable.Chunk> chunks, Ids times, Chronology chronology) {}

    /** A local time that came twice, with the instant of its first pass. */
    record Stamp(double instant, ZoneOffsetTransition change) implements Serializable {}

    /** A cell. Its position is its place, negated if the newest rows come first. */
    private record Entry(String time, double instant, long position, long index, double value)
            implements Serializable {}

    /** One group's cells in one repeated hour: for each index, in order of position. */
    private record Hour(ZoneOffsetTransition change, int group, Collection<List<Entry>> sequences) {}

    /** The last cell that is known to be of the first pass, and the first of the second. */
    @DefaultSerializer(JavaSerializer.class)
    private record Fold(Entry last, Entry first) implements Serializable {
        Fold and(Fold other) {
            return new Fold(
                    last.position > other.last.position ? last : other.last,
                    first.position < other.first.position ? first : other.first);
        }

        /** Whether the whole table is in order of time, so that a position tells the pass. */
        boolean isClean() {
            return last.position < first.position;
        }

        boolean precedes(Entry entry) {
            return entry.position >= first.position
                    || (entry.position > last.position
                            && Math.abs(entry.instant - first.instant) < Math.abs(entry.instant - last.instant));
        }
    }

    static Resolved resolve(JavaRDD<CellTable.Chunk> chunks, Ids times, Table table) {
        Chronology chronology = Chronology.of(times, table.name(), table.options());
        Resolved asGiven = new Resolved(chunks, times, chronology);
        Map<String, Stamp> stamps =
                table.options().zone().map(zone -> stamps(asGiven, zone)).orElse(Map.of());
        if (stamps.isEmpty()) {
            return asGiven;
        }
        // The step back would outvote the few steps of a short table, so the hour counts as one instant.
        double[] inOrder = IntStream.range(0, times.size())
                .mapToDouble(time -> Optional.ofNullable(stamps.get(times.name(time)))
                        .map(stamp -> (double) stamp.change.toEpochSecond())
                        .orElse(chronology.secondsOf(time)))
                .filter(Double::isFinite)
                .toArray();
        if (stamps.size() == times.size()) {
            Arrays.setAll(inOrder, chronology::secondsOf);
        }
        return new RepeatedHour(stamps, DaylightSaving.direction(inOrder)).resolve(asGiven, table);
    }

    private static Map<String, Stamp> stamps(Resolved table, ZoneId zone) {
        Map<String, Stamp> stamps = new HashMap<>();
        for (int time = 0; time < table.times.size(); time++) {
            double instant = table.chronology.secondsOf(time);
            if (!Double.isNaN(instant)) {
                ZoneOffsetTransition change = zone.getRules()
                        .getTransition(LocalDateTime.ofInstant(Instant.ofEpochSecond((long) instant), zone));
                if (change != null && Instants.isLocal(table.times.name(time))) {
                    stamps.put(table.times.name(time), new Stamp(instant, change));
                }
            }
        }
        return stamps;
    }

    private Resolved resolve(Resolved given, Table table) {
        JavaRDD<Hour> hours = given.chunks
                .filter(chunk -> stamps.containsKey(chunk.time()))
                .flatMapToPair(chunk -> chunk.groups().entrySet().stream()
                        .map(group -> new Tuple2<>(
                                new Tuple2<>(stamp(chunk.time()).change.toEpochSecond(), group.getKey()),
                                new Tuple2<>(chunk.time(), group.getValue())))
                        .iterator())
                .groupByKey()
                .map(group -> hour(group._1()._2(), group._2()));
        Map<Long, Fold> folds = new HashMap<>();
        hours.flatMap(hour ->
                        hour.sequences.stream()
                                .flatMap(sequence -> foldOf(sequence).stream())
                                .reduce(Fold::and)
                                .stream()
                                .iterator())
                .collect()
                .forEach(fold -> folds.merge(stamp(fold.last.time).change.toEpochSecond(), fold, Fold::and));
        double[] span = given.chronology.timeline().seconds();
        Passes passes = new Passes(folds, span[0], span[span.length - 1]);
        JavaRDD<CellTable.Chunk> told =
                hours.flatMap(hour -> chunks(hour, passes).iterator());
        Ids times = Ids.of(Stream.concat(
                        given.times.names().stream().filter(time -> !stamps.containsKey(time)),
                        told.map(CellTable.Chunk::time).distinct().collect().stream()
                                .sorted())
                .toList());
        Chronology chronology = Chronology.of(times, table.name(), table.options());
        List<Long> guessed = hours.filter(
                        hour -> !hour.sequences.stream().allMatch(sequence -> passes.areKnown(hour, sequence)))
                .map(hour -> hour.change.toEpochSecond())
                .distinct()
                .collect();
        return new Resolved(
                given.chunks.filter(chunk -> !stamps.containsKey(chunk.time())).union(told),
                times,
                new Chronology(
                        annotated(chronology.timeline(), Set.copyOf(guessed), folds.keySet(), table.name()),
                        chronology.slots()));
    }

    private Stamp stamp(String time) {
        return Objects.requireNonNull(stamps.get(time));
    }

    private Hour hour(int group, Iterable<Tuple2<String, Cells>> parts) {
        Map<Long, List<Entry>> byIndex = new TreeMap<>();
        for (Tuple2<String, Cells> part : parts) {
            String time = part._1();
            double instant = stamp(time).instant;
            Cells cells = part._2();
            for (int k = 0; k < cells.size(); k++) {
                byIndex.computeIfAbsent(cells.index(k), index -> new ArrayList<>())
                        .add(new Entry(time, instant, direction * cells.place(k), cells.index(k), cells.value(k)));
            }
        }
        byIndex.values().forEach(sequence -> sequence.sort(Comparator.comparingLong(Entry::position)));
        return new Hour(stamp(parts.iterator().next()._1()).change, group, byIndex.values());
    }

    private static int[] stepsBack(List<Entry> sequence) {
        return IntStream.range(1, sequence.size())
                .filter(k -> sequence.get(k).instant <= sequence.get(k - 1).instant)
                .toArray();
    }

    private static Optional<Fold> foldOf(List<Entry> sequence) {
        int[] steps = stepsBack(sequence);
        return steps.length == 1
                ? Optional.of(new Fold(sequence.get(steps[0] - 1), sequence.get(steps[0])))
                : Optional.empty();
    }

    /** What the whole table says of a sequence that does not step back just once: its folds, and its span. */
    private record Passes(Map<Long, Fold> folds, double start, double end) implements Serializable {
        Optional<Fold> fold(Hour hour, List<Entry> sequence) {
            return foldOf(sequence)
                    .or(() -> Optional.ofNullable(folds.get(hour.change.toEpochSecond()))
                            .filter(fold -> fold.isClean() && stepsBack(sequence).length == 0));
        }

        boolean areKnown(Hour hour, List<Entry> sequence) {
            return fold(hour, sequence).isPresent()
                    || (stepsBack(sequence).length == 0
                            && !folds.containsKey(hour.change.toEpochSecond())
                            && startsIn(hour) != endsIn(hour));
        }

        /** With no fold, a time is of the second pass if it has come before, or if the table begins with that pass. */
        Predicate<Entry> isSecond(Hour hour, List<Entry> sequence) {
            Set<Double> seen = new HashSet<>();
            boolean begins = areKnown(hour, sequence) && startsIn(hour);
            return fold(hour, sequence)
                    .<Predicate<Entry>>map(fold -> fold::precedes)
                    .orElse(entry -> begins || !seen.add(entry.instant));
        }

        private boolean startsIn(Hour hour) {
            return start
                    >= hour.change.toEpochSecond() + hour.change.getDuration().toSeconds();
        }

        private boolean endsIn(Hour hour) {
            return end < hour.change.toEpochSecond();
        }
    }

    private Collection<CellTable.Chunk> chunks(Hour hour, Passes passes) {
        Map<String, CellTable.Chunk> chunks = new TreeMap<>();
        for (List<Entry> sequence : hour.sequences) {
            Predicate<Entry> isSecond = passes.isSecond(hour, sequence);
            for (Entry entry : sequence) {
                ZoneOffset offset = isSecond.test(entry) ? hour.change.getOffsetAfter() : hour.change.getOffsetBefore();
                chunks.computeIfAbsent(entry.time + offset, time -> new CellTable.Chunk(time, new HashMap<>()))
                        .groups()
                        .computeIfAbsent(hour.group, group -> new Cells())
                        .add(entry.index, entry.value, direction * entry.position);
            }
        }
        return chunks.values();
    }

    /** Gives a time that came in just one pass its own text back, and says which hours the rows left open. */
    private Timeline annotated(Timeline timeline, Set<Long> guessed, Set<Long> folded, String source) {
        Map<String, String> plain = new HashMap<>();
        stamps.forEach((time, stamp) -> {
            String first = time + stamp.change.getOffsetBefore();
            String second = time + stamp.change.getOffsetAfter();
            if (timeline.times().find(first) == Ids.ABSENT || timeline.times().find(second) == Ids.ABSENT) {
                plain.put(first, time);
                plain.put(second, time);
            }
        });
        List<String> warnings = new ArrayList<>();
        List<ClockChange> changes = new ArrayList<>();
        stamps.values().stream().map(Stamp::change).distinct().sorted().forEach(change -> {
            double at = (double) change.toEpochSecond();
            double hour = (double) -change.getDuration().toSeconds();
            String message = source
                    + ": the order of the rows does not tell the two passes of the hour"
                    + " that daylight saving repeats on "
                    + change.getDateTimeAfter().toLocalDate()
                    + "; keep the rows as they were recorded, or give the times offsets";
            if (guessed.contains(change.toEpochSecond())) {
                warnings.add(message);
            }
            if (guessed.contains(change.toEpochSecond()) || !folded.contains(change.toEpochSecond())) {
                changes.add(new ClockChange(at - hour, at + hour, hour, false, message));
                changes.add(new ClockChange(at - hour, at + hour, -hour, false, message));
            }
        });
        Ids names = Ids.of(timeline.times().names().stream()
                .map(time -> plain.getOrDefault(time, time))
                .toList());
        return new Timeline(names, timeline.seconds(), timeline.doubts(), timeline.warnings(), List.of())
                .with(warnings, changes);
    }
}
