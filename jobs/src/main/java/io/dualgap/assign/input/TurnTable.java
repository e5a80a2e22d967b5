package io.dualgap.assign.input;

import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.Table;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import io.dualgap.traffic.expansion.TurnGraph;
import io.dualgap.traffic.expansion.TurnGraph.Turn;
import io.dualgap.traffic.graph.Adjacency;
import io.dualgap.traffic.graph.Graph;
import io.dualgap.traffic.graph.Topology;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Reads the penalties of turns, which go by two links or by three nodes. GMNS movements are told by their columns: they
 * list all that is allowed at their nodes, with penalties in seconds.
 */
public final class TurnTable {
    private static final Column INBOUND = Column.of("iblinkid");
    private static final Column FROM_LINK = Column.of("fromlink", "fromlinkid", "inlink", "iblinkid");
    private static final Column TO_LINK = Column.of("tolink", "tolinkid", "outlink", "oblinkid");
    private static final Column VIA = Column.of("via", "vianode", "at", "atnode", "node", "through", "thru");
    private static final Column PENALTY = Column.of("penalty", "turnpenalty", "delay", "time", "cost");
    private static final Set<String> BANS = Set.of("inf", "infinity", "ban", "banned", "prohibited");
    private static final Map<String, Double> SECONDS = Map.of(
            "ns", 1e-9, "us", 1e-6, "ms", 1e-3, "s|sec(ond)?s?", 1.0, "min(ute)?s?", 60.0, "h|h(ou)?rs?", 3600.0);

    public static final Layout LAYOUT = new Layout(
            "from_link, to_link, penalty; or src, via, dst, penalty",
            header -> (header.has(PENALTY) || header.has(INBOUND))
                    && (byLinks(header) || (header.has(Column.SRC) && header.has(VIA) && header.has(Column.DST))));

    private final Topology topology;
    private final String timeUnit;
    private final Graph graph;
    private final Adjacency outgoing;
    private final Map<Turn, Double> penalties = new HashMap<>();

    private TurnTable(Topology topology, String timeUnit) {
        this.timeUnit = timeUnit;
        this.topology = topology;
        this.graph = topology.graph().orElseThrow();
        this.outgoing = Adjacency.outgoing(graph);
    }

    private static boolean byLinks(Header header) {
        return header.has(FROM_LINK) && header.has(TO_LINK);
    }

    /**
     * In the links' unit of time, and infinite for a ban. Unless {@code uTurns}, each U-turn that is not listed is
     * banned too.
     */
    public static Map<Turn, Double> read(Table table, Topology topology, String timeUnit, boolean uTurns) {
        TurnTable turns = new TurnTable(topology, timeUnit);
        table.forEachPart(turns::add);
        int[] tails = turns.graph.tails();
        int[] heads = turns.graph.heads();
        Set<Integer> complete = table.header().has(INBOUND)
                ? turns.penalties.keySet().stream()
                        .map(turn -> heads[turn.from()])
                        .collect(Collectors.toSet())
                : Set.of();
        TurnGraph.everyTurn(turns.graph).stream()
                .filter(turn ->
                        complete.contains(heads[turn.from()]) || (!uTurns && tails[turn.from()] == heads[turn.to()]))
                .forEach(turn -> turns.penalties.putIfAbsent(turn, Double.POSITIVE_INFINITY));
        return turns.penalties;
    }

    private void add(Cursor cursor) {
        boolean movements = cursor.header().has(INBOUND);
        int column = cursor.find(PENALTY);
        double divisor = movements ? seconds(timeUnit).or(() -> seconds("min")).orElseThrow() : divisor(cursor, column);
        Supplier<List<Turn>> named = byLinks(cursor.header()) ? betweenLinks(cursor) : throughNodes(cursor);
        while (cursor.next()) {
            double penalty = movements && Cursor.isMissing(cursor.text(column)) ? 0 : penalty(cursor, column) / divisor;
            for (Turn turn : named.get()) {
                if (movements) {
                    // A movement may be listed once for each group of its lanes.
                    penalties.merge(turn, penalty, Math::min);
                } else if (penalties.put(turn, penalty) != null) {
                    throw cursor.error(
                            "the turn from " + name(turn.from()) + " to " + name(turn.to()) + " is listed twice");
                }
            }
        }
    }

    /** How many of the penalties' unit make one of the links'. Minutes are so usual that links need not state them. */
    private double divisor(Cursor header, int column) {
        String unit = header.unit(column);
        Optional<Double> own = seconds(unit);
        if (own.isEmpty() || (timeUnit.isEmpty() && own.equals(seconds("min")))) {
            return 1;
        }
        return seconds(timeUnit)
                        .orElseThrow(() -> header.error("the penalties are in " + Quoted.text(unit)
                                + ", so the links' times must state their unit, as in 'free_flow_time (min)'"))
                / own.get();
    }

    private static Optional<Double> seconds(String unit) {
        return SECONDS.entrySet().stream()
                .filter(each -> unit.toLowerCase(Locale.ROOT).matches(each.getKey()))
                .map(Map.Entry::getValue)
                .findAny();
    }

    /** Emme and Cube write a ban as −1. */
    private static double penalty(Cursor row, int column) {
        return BANS.contains(row.id(column).toLowerCase(Locale.ROOT)) || row.number(column) == -1
                ? Double.POSITIVE_INFINITY
                : row.nonNegative(column);
    }

    private String name(int link) {
        return Quoted.text(topology.links().name(link));
    }

    private Supplier<List<Turn>> betweenLinks(Cursor row) {
        int from = row.find(FROM_LINK);
        int to = row.find(TO_LINK);
        int via = row.header().has(INBOUND) ? row.find(Column.of("nodeid")) : Header.ABSENT;
        return () -> {
            int one = row.id(from, topology.links(), "link");
            int other = row.id(to, topology.links(), "link");
            int node = row.text(via).isEmpty() ? Ids.ABSENT : row.id(via, topology.nodes(), "node");
            List<Turn> turns = bothWays(one)
                    .filter(link -> node == Ids.ABSENT ? link == one : graph.heads()[link] == node)
                    .boxed()
                    .flatMap(link -> bothWays(other)
                            .filter(next -> graph.tails()[next] == graph.heads()[link])
                            .filter(next -> node != Ids.ABSENT || next == other)
                            .mapToObj(next -> new Turn(link, next)))
                    .toList();
            if (turns.isEmpty()) {
                throw row.error("link " + name(one) + " does not end where link " + name(other) + " starts"
                        + (node == Ids.ABSENT ? "" : ", at node " + Quoted.text(row.text(via))));
            }
            return turns;
        };
    }

    /** A link, and its way back if GMNS gives both one id. */
    private IntStream bothWays(int link) {
        return IntStream.of(link, topology.links().find(topology.links().name(link) + GmnsNetwork.REVERSE))
                .filter(each -> each != Ids.ABSENT);
    }

    /** Where links are parallel, the row holds for them all. */
    private Supplier<List<Turn>> throughNodes(Cursor row) {
        int src = row.find(Column.SRC);
        int via = row.find(VIA);
        int dst = row.find(Column.DST);
        return () -> {
            List<Integer> onward = joining(row, via, dst);
            return joining(row, src, via).stream()
                    .flatMap(link -> onward.stream().map(next -> new Turn(link, next)))
                    .toList();
        };
    }

    private List<Integer> joining(Cursor row, int from, int to) {
        int tail = row.id(from, topology.nodes(), "node");
        int head = row.id(to, topology.nodes(), "node");
        List<Integer> links = IntStream.range(outgoing.starts()[tail], outgoing.starts()[tail + 1])
                .filter(k -> outgoing.otherEnds()[k] == head)
                .mapToObj(k -> outgoing.links()[k])
                .toList();
        if (links.isEmpty()) {
            throw row.error("no link leads from " + Quoted.text(row.id(from)) + " to " + Quoted.text(row.id(to)));
        }
        return links;
    }
}
