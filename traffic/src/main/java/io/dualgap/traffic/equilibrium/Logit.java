package io.dualgap.traffic.equilibrium;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.traffic.graph.Graph;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Each route of at most {@code longest} links, loops included, is taken in proportion to exp(−cost / γ). The expected
 * cost is the Bellman-Ford recursion with a soft minimum, and the flows are its gradient, taken in reverse. Only
 * differences from the least cost are exponentiated, so any γ is stable.
 *
 * <p>Trips use the links of level 0. A nested link costs its own cost plus that of a choice among the next level's
 * routes between its ends, and passes its flow down to them.
 *
 * @param gammas by level
 */
public record Logit(double[] gammas, int[] levels, boolean[] nested, int longest) implements RouteChoice {
    /** The exponential of less than this is lost in rounding. */
    private static final double NEGLIGIBLE = -40;

    @Override
    public Loader on(Graph graph, double[] costs) {
        return new Level(graph, costs.clone(), new double[costs.length], 0);
    }

    /** The γ of the choice that a link is part of. */
    double gamma(int link) {
        return gammas[levels[link]];
    }

    private final class Level implements Loader {
        private final Graph graph;
        private final double[] costs;
        private final double[] flows;
        private final double gamma;
        private final int[] links;
        private final Map<Integer, List<Integer>> nestedByTail;
        private final @Nullable Level below;

        /** By the most links that a route may have, then by node. */
        private final double[][] reach;

        private int[] usable = {};

        Level(Graph graph, double[] costs, double[] flows, int level) {
            this.graph = graph;
            this.costs = costs;
            this.flows = flows;
            this.gamma = gammas[level];
            this.links = Vectors.where(costs.length, link -> levels[link] == level);
            this.reach = new double[longest + 1][graph.nodes()];
            this.nestedByTail = Arrays.stream(links)
                    .filter(link -> nested[link])
                    .boxed()
                    .collect(Collectors.groupingBy(link -> graph.tails()[link], TreeMap::new, Collectors.toList()));
            this.below = nestedByTail.isEmpty() ? null : new Level(graph, costs, flows, level + 1);
            nestedByTail.forEach((tail, own) -> {
                double[] inner = Objects.requireNonNull(below).costsFrom(tail);
                own.forEach(link -> costs[link] += inner[graph.heads()[link]]);
            });
        }

        @Override
        public double[] costsFrom(int origin) {
            int[] tails = graph.tails();
            int[] heads = graph.heads();
            usable = Arrays.stream(links)
                    .filter(link -> heads[link] != origin && (tails[link] == origin || graph.transit()[tails[link]]))
                    .toArray();
            double[] sums = new double[graph.nodes()];
            for (int length = 0; length <= longest; length++) {
                Arrays.fill(reach[length], Double.POSITIVE_INFINITY);
                reach[length][origin] = 0;
                if (length > 0) {
                    extend(reach[length - 1], reach[length], sums);
                }
            }
            return reach[longest];
        }

        private void extend(double[] before, double[] after, double[] sums) {
            for (int link : usable) {
                int head = graph.heads()[link];
                after[head] = Math.min(after[head], before[graph.tails()[link]] + costs[link]);
            }
            Arrays.fill(sums, 0);
            for (int link : usable) {
                sums[graph.heads()[link]] += share(link, before, after);
            }
            for (int node = 0; node < sums.length; node++) {
                after[node] -= sums[node] > 1 ? gamma * Math.log(sums[node]) : 0;
            }
        }

        private double share(int link, double[] before, double[] after) {
            double exponent = (after[graph.heads()[link]] - (before[graph.tails()[link]] + costs[link])) / gamma;
            return exponent > NEGLIGIBLE ? Math.exp(exponent) : 0;
        }

        @Override
        public void load(double[] demands) {
            double[] arriving = demands;
            for (int length = longest; length > 0; length--) {
                double[] earlier = new double[demands.length];
                for (int link : usable) {
                    double through = arriving[graph.heads()[link]];
                    double flow = through == 0 ? 0 : through * share(link, reach[length - 1], reach[length]);
                    flows[link] += flow;
                    earlier[graph.tails()[link]] += flow;
                }
                arriving = earlier;
            }
        }

        @Override
        public double[] flows() {
            Level next = below;
            if (next == null) {
                return flows;
            }
            nestedByTail.forEach((tail, own) -> {
                double[] demands = new double[graph.nodes()];
                own.forEach(link -> demands[graph.heads()[link]] += flows[link]);
                next.costsFrom(tail);
                next.load(demands);
            });
            return next.flows();
        }
    }
}
