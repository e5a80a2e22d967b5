package io.dualgap.route;

import io.dualgap.InputException;
import io.dualgap.text.Ids;
import io.dualgap.traffic.graph.FailureRouting.Case;
import io.dualgap.traffic.graph.Graph;
import io.dualgap.traffic.graph.Topology;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Which links fail. Traffic then follows the shortest paths that are left. Immutable. */
public final class Failures {
    private final List<String> together;
    private final boolean each;
    private final boolean bothWays;

    private Failures(List<String> together, boolean each, boolean bothWays) {
        this.together = together;
        this.each = each;
        this.bothWays = bothWays;
    }

    /** These links, all at once. With none, the network is whole. */
    public static Failures of(List<String> links) {
        return new Failures(List.copyOf(links), false, false);
    }

    /** Adds every link in turn, each as a case of its own. */
    public Failures thenEach() {
        return new Failures(together, true, bothWays);
    }

    /** Makes a link take its opposite with it, as when a fibre is cut. */
    public Failures bothWays() {
        return new Failures(together, each, true);
    }

    boolean isNone() {
        return together.isEmpty() && !each;
    }

    /** The first case has only the links that fail throughout. */
    List<Case> cases(Topology topology) {
        Graph graph = topology.graph()
                .orElseThrow(() -> new InputException(
                        "a routing table does not say where traffic goes after a failure; give --links"));
        int[] opposites =
                bothWays ? opposites(graph) : IntStream.range(0, graph.links()).toArray();
        int[] throughout = together.stream()
                .mapToInt(name -> find(topology.links(), name))
                .flatMap(link -> IntStream.of(link, opposites[link]))
                .toArray();
        List<Case> cases = new ArrayList<>(List.of(new Case(name(topology, throughout), throughout)));
        for (int link = 0; each && link < graph.links(); link++) {
            if (link <= opposites[link]) {
                int[] own = {link, opposites[link]};
                cases.add(new Case(
                        name(topology, own),
                        IntStream.concat(Arrays.stream(throughout), Arrays.stream(own))
                                .toArray()));
            }
        }
        return cases;
    }

    private static int find(Ids links, String name) {
        int link = links.find(name);
        if (link == Ids.ABSENT) {
            throw new InputException("--fail: " + links.unknown("link", name));
        }
        return link;
    }

    private static String name(Topology topology, int[] links) {
        return Arrays.stream(links).distinct().mapToObj(topology.links()::name).collect(Collectors.joining(" + "));
    }

    /** Each link's opposite, or the link itself if it has none. Parallel links pair off in the order listed. */
    private static int[] opposites(Graph graph) {
        int[] opposites = IntStream.range(0, graph.links()).toArray();
        Map<List<Integer>, Deque<Integer>> waiting = new HashMap<>();
        for (int link = 0; link < opposites.length; link++) {
            int tail = graph.tails()[link];
            int head = graph.heads()[link];
            Integer opposite = waiting.computeIfAbsent(List.of(head, tail), ends -> new ArrayDeque<>())
                    .poll();
            if (opposite == null) {
                waiting.computeIfAbsent(List.of(tail, head), ends -> new ArrayDeque<>())
                        .add(link);
            } else {
                opposites[link] = opposite;
                opposites[opposite] = link;
            }
        }
        return opposites;
    }
}
