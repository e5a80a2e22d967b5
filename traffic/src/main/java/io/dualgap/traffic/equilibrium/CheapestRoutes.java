package io.dualgap.traffic.equilibrium;

import io.dualgap.traffic.graph.Graph;
import io.dualgap.traffic.graph.Routes;
import io.dualgap.traffic.graph.ShortestPaths;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Shortest paths from an origin, which are those toward it with every link turned round. */
final class CheapestRoutes implements RouteChoice.Loader {
    private final ShortestPaths paths;
    private final double[] distances;
    private final double[] flows;
    private @Nullable Routes routes;

    CheapestRoutes(Graph graph, double[] costs) {
        this.paths = new ShortestPaths(new Graph(
                /* tails= */ graph.heads(), /* heads= */ graph.tails(), costs, graph.capacities(), graph.transit()));
        this.distances = new double[graph.nodes()];
        this.flows = new double[graph.links()];
    }

    @Override
    public double[] costsFrom(int origin) {
        routes = paths.anyRoutesTo(origin);
        Arrays.setAll(distances, paths::distance);
        return distances;
    }

    /** The last link of a cheapest route from the latest origin. */
    int linkInto(int node) {
        return paths.firstLink(node);
    }

    @Override
    public void load(double[] demands) {
        Objects.requireNonNull(routes).carry(demands, flows);
    }

    @Override
    public double[] flows() {
        return flows;
    }
}
