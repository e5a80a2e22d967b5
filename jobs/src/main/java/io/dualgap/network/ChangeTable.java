package io.dualgap.network;

import io.dualgap.InputException;
import io.dualgap.formats.file.InputLimits;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.Table;
import io.dualgap.formats.time.Chronology;
import io.dualgap.formats.time.RowTimes;
import io.dualgap.formats.time.Timeline;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import io.dualgap.traffic.graph.Graph;
import io.dualgap.traffic.graph.Topology;
import io.dualgap.traffic.routings.Routings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rows {@code time,link,[state],[weight]}: from that time on the link is down or up, or has that weight. */
final class ChangeTable {
    private static final Column STATE = Column.of("state", "status", "operstatus", "event");
    static final Layout LAYOUT = new Layout(
            "time, link, and state or weight",
            header -> header.has(Column.TIME)
                    && header.has(Column.LINK)
                    && (header.has(STATE) || header.has(LinkTable.WEIGHT)));
    private static final Column END = Column.of("end", "endtime", "until", "duration");
    private static final int BYTES_OF_ROW = 300;

    private final Table table;
    private final Topology topology;
    private final Graph graph;
    private final Ids times = new Ids();
    private final List<Change> rows = new ArrayList<>();

    private record Change(int time, int link, Optional<Boolean> up, OptionalDouble weight, long place) {
        boolean contradicts(Change other) {
            return link == other.link
                    && ((up.isPresent() && other.up.isPresent() && !up.equals(other.up))
                            || (weight.isPresent() && other.weight.isPresent() && !weight.equals(other.weight)));
        }
    }

    ChangeTable(Table table, Topology topology) {
        this.table = table;
        this.topology = topology;
        this.graph = topology.graph()
                .orElseThrow(() -> new InputException(
                        table.name() + ": changes need the links, as a routing table cannot be routed anew"));
        table.forEachPart(this::read);
    }

    private void read(Cursor cursor) {
        RowTimes time = new RowTimes(cursor);
        int link = cursor.find(Column.LINK);
        int state = cursor.find(STATE);
        int weight = cursor.find(LinkTable.WEIGHT);
        while (cursor.next()) {
            InputLimits.checkHeld(rows.size(), BYTES_OF_ROW, "changes", cursor::error);
            Change change = new Change(
                    times.add(time.current()),
                    cursor.id(link, topology.links(), "link"),
                    isUp(cursor, cursor.text(state)),
                    Cursor.isMissing(cursor.text(weight))
                            ? OptionalDouble.empty()
                            : OptionalDouble.of(cursor.nonNegativeOrInfinite(weight)),
                    cursor.place());
            if (change.up.isEmpty() && change.weight.isEmpty()) {
                throw cursor.error("the row has neither a state nor a weight");
            }
            rows.add(change);
        }
    }

    private static Optional<Boolean> isUp(Cursor cursor, String state) {
        return Cursor.isMissing(state)
                ? Optional.empty()
                : Optional.of(
                        switch (state.toLowerCase(Locale.ROOT)) {
                            case "up" -> true;
                            case "down" -> false;
                            default -> throw cursor.error("a state is up or down, not " + Quoted.text(state));
                        });
    }

    /** Lays the changes over a series. */
    DeclaredChanges over(Timeline series) {
        if (rows.isEmpty()) {
            return DeclaredChanges.NONE;
        }
        Chronology own = Chronology.of(times, table.name(), table.options());
        ChangeTimes onSeries = new ChangeTimes(series, own.timeline(), table.name());
        Map<Double, List<Change>> inOrder = rows.stream()
                .collect(Collectors.groupingBy(row -> position(row, own, onSeries), TreeMap::new, Collectors.toList()));
        Replay replay = new Replay(series.slots());
        if (table.header().has(END)) {
            replay.warnings.add(table.name() + ": the column "
                    + Quoted.text(table.header().names().get(table.header().find(END)))
                    + " is not read; a change lasts until a later row undoes it");
        }
        inOrder.forEach(replay::apply);
        if (inOrder.keySet().iterator().next() >= series.slots()) {
            replay.warnings.add(table.name() + ": every change comes after the last slot, so none applies");
        }
        return replay.result();
    }

    private double position(Change row, Chronology own, ChangeTimes onSeries) {
        int time = own.slots()[row.time];
        double position = time == Ids.ABSENT ? Double.NaN : onSeries.position(time);
        if (Double.isNaN(position)) {
            throw error(row, "the time " + Quoted.text(times.name(row.time)) + " " + onSeries.mismatch());
        }
        return position;
    }

    private InputException error(Change row, String cause) {
        return table.places().error(row.place, cause);
    }

    /** Each link's state, as the changes are made in order of time. */
    private final class Replay {
        private final int slots;
        private final double[] weights = graph.weights().clone();
        private final boolean[] down = new boolean[weights.length];
        private final Map<Integer, Routings.Span> latest = new HashMap<>();
        private final List<Routings.Span> spans = new ArrayList<>();
        private final List<DeclaredChanges.WithinSlot> within = new ArrayList<>();
        private final List<String> warnings = new ArrayList<>();

        Replay(int slots) {
            this.slots = slots;
        }

        void apply(double position, List<Change> together) {
            for (Change row : together) {
                if (together.stream().anyMatch(row::contradicts)) {
                    throw error(row, name(row) + " has two different changes at this time");
                }
                row.weight.ifPresent(weight -> weights[row.link] = weight);
            }
            together.forEach(row -> apply(position, row));
        }

        private void apply(double position, Change row) {
            Routings.Span before = latest.get(row.link);
            boolean raised = row.up.orElse(false);
            if (raised && Double.isInfinite(weights[row.link])) {
                throw error(row, name(row) + " comes up, but has no finite weight");
            }
            if (raised && before == null && row.weight.isEmpty() && position > 0 && position < slots) {
                warnings.add(table.places().describe(row.place) + ": " + name(row)
                        + " comes up, but was not down; if it was, add a row for that");
            }
            checkBundle(row);
            row.up.ifPresent(up -> down[row.link] = !up);
            double weight = down[row.link] ? Double.POSITIVE_INFINITY : weights[row.link];
            int first = Math.max(0, Math.min(slots, ChangeTimes.firstSlot(position)));
            if (before != null) {
                spans.add(new Routings.Span(row.link, before.weight(), before.first(), first));
            }
            latest.put(row.link, new Routings.Span(row.link, weight, first, slots));
            boolean changed = weight != (before == null ? graph.weights()[row.link] : before.weight());
            if (changed && position < slots && ChangeTimes.splitsSlot(position)) {
                within.add(new DeclaredChanges.WithinSlot(first - 1, row.link));
            }
        }

        private void checkBundle(Change row) {
            if (row.weight.isPresent()
                    && IntStream.range(0, weights.length)
                                    .filter(link -> graph.bundles()[link] == graph.bundles()[row.link])
                                    .mapToDouble(link -> weights[link])
                                    .filter(Double::isFinite)
                                    .distinct()
                                    .count()
                            > 1) {
                throw error(
                        row,
                        name(row) + " gets another weight than the rest of its bundle, but a bundle is one next hop");
            }
        }

        private String name(Change row) {
            return topology.describeRow(row.link);
        }

        DeclaredChanges result() {
            spans.addAll(latest.values());
            spans.removeIf(span -> span.first() == span.end());
            return new DeclaredChanges(Routings.FIXED.with(graph, spans), within, warnings);
        }
    }
}
