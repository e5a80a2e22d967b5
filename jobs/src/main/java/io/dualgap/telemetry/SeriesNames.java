package io.dualgap.telemetry;

import io.dualgap.formats.table.Layout;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import io.dualgap.traffic.graph.Graph;
import io.dualgap.traffic.graph.Topology;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What a table of readings may measure: finds the row of the routing matrix that the name of a series stands for. */
abstract sealed class SeriesNames {
    /** A tag of InfluxDB, link=ab, or a label as Grafana prints it, {link="ab"} or {link: ab}. */
    private static final Pattern TAG = Pattern.compile("(?:=|(?<=[{,] ?\\w{1,40}): ) ?(?:\"([^\"]*)\"|([^,}]+))");

    final Topology topology;
    final Ids ids;
    /** "link" or "node". */
    final String kind;

    final Layout layout;

    private SeriesNames(Topology topology, Ids ids, String kind, Layout layout) {
        this.topology = topology;
        this.ids = ids;
        this.kind = kind;
        this.layout = layout;
    }

    /** The row of a series with this name, or {@link Ids#ABSENT}. */
    abstract int named(String name);

    /** The row for the traffic in one direction at the interface that bears an id, or {@link Ids#ABSENT}. */
    abstract int row(int id, Direction direction);

    /** The rows that a series' labels name, alone or together. */
    IntStream labelled(List<String> labels) {
        return labels.stream().mapToInt(this::named).filter(row -> row != Ids.ABSENT);
    }

    /** The cause to report for a name that has no row. */
    String unknown(String name) {
        return ids.unknown(kind, name);
    }

    /** The name itself, and the values of any tags in it. */
    static List<String> labelsIn(String name) {
        List<String> labels = new ArrayList<>(List.of(name));
        for (Matcher tag = TAG.matcher(name); tag.find(); ) {
            labels.add(tag.group(tag.group(1) == null ? 2 : 1).strip());
        }
        return labels;
    }

    /** The interface that bears a link's id is the one that it leaves by. What comes in there took the link back. */
    static final class Links extends SeriesNames {
        Links(Topology topology) {
            super(topology, topology.links(), "link", ReadingFormats.LOADS);
        }

        @Override
        int named(String name) {
            return ids.find(name);
        }

        @Override
        int row(int link, Direction direction) {
            if (direction == Direction.OUT || topology.graph().isEmpty()) {
                return direction == Direction.OUT ? link : Ids.ABSENT;
            }
            Graph graph = topology.graph().get();
            int[] forth = between(graph, graph.tails()[link], graph.heads()[link]);
            int[] back = between(graph, graph.heads()[link], graph.tails()[link]);
            return forth.length == 1 && back.length == 1 && back[0] != link ? back[0] : Ids.ABSENT;
        }

        private static int[] between(Graph graph, int tail, int head) {
            return Vectors.where(graph.links(), link -> graph.tails()[link] == tail && graph.heads()[link] == head);
        }
    }

    /** A series of totals is named by a node and a direction, in either order: A_in, "egress A". */
    static final class Nodes extends SeriesNames {
        private static final List<Pattern> NAMES = List.of(
                Pattern.compile("(?<node>.*[^ _.:/-])[ _.:/-]{1,3}(?<direction>\\p{L}+)"),
                Pattern.compile("(?<direction>\\p{L}+)[ _.:/-]{1,3}(?<node>.+)"),
                Pattern.compile("(?<node>.*\\S) ?\\((?<direction>\\p{L}+)\\)"));
        private static final int MAX_NAME_LENGTH = 500;

        private record Parts(String node, Direction direction) {}

        Nodes(Topology topology) {
            super(topology, topology.nodes(), "node", ReadingFormats.TOTALS);
        }

        private static List<Parts> partsOf(String name) {
            return NAMES.stream()
                    .map(pattern -> pattern.matcher(name))
                    .filter(match -> name.length() <= MAX_NAME_LENGTH && match.matches())
                    .flatMap(match -> Direction.named(match.group("direction")).stream()
                            .map(direction -> new Parts(match.group("node"), direction)))
                    .toList();
        }

        @Override
        int named(String name) {
            return partsOf(name).stream()
                    .filter(parts -> ids.find(parts.node) != Ids.ABSENT)
                    .mapToInt(parts -> row(ids.find(parts.node), parts.direction))
                    .findFirst()
                    .orElse(Ids.ABSENT);
        }

        @Override
        int row(int node, Direction direction) {
            return direction == Direction.IN
                    ? topology.shape().ingressRow(node)
                    : topology.shape().egressRow(node);
        }

        @Override
        IntStream labelled(List<String> labels) {
            List<Direction> directions = labels.stream()
                    .map(Direction::named)
                    .flatMap(Optional::stream)
                    .toList();
            return IntStream.concat(
                    super.labelled(labels),
                    labels.stream()
                            .mapToInt(ids::find)
                            .filter(node -> node != Ids.ABSENT)
                            .flatMap(node -> directions.stream().mapToInt(direction -> row(node, direction))));
        }

        @Override
        String unknown(String name) {
            return partsOf(name).stream()
                    .map(parts -> super.unknown(parts.node))
                    .findFirst()
                    .orElse("expected the columns node, ingress, egress, or series named by a node and a direction, as "
                            + Quoted.text(ids.name(0) + "_in") + ", but found " + Quoted.text(name));
        }
    }
}
