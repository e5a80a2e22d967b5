package io.dualgap.traffic.equilibrium;

import io.dualgap.traffic.graph.Graph;
import java.io.Serializable;

/** How trips spread over routes when link costs are fixed. */
public interface RouteChoice extends Serializable {
    /** Every trip takes a cheapest route. */
    RouteChoice CHEAPEST = CheapestRoutes::new;

    Loader on(Graph graph, double[] costs);

    /** Routes one origin after another, on one thread. */
    interface Loader {
        /** The cost to every node, infinite where there is no route. It holds until the next call. */
        double[] costsFrom(int origin);

        /** Sends the latest origin's demands, by node, which are overwritten. */
        void load(double[] demands);

        /** All that has been sent. Call it once. */
        double[] flows();
    }
}
