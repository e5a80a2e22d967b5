package io.dualgap.traffic.graph;

import io.dualgap.methods.linalg.SparseRows;
import java.io.Serializable;

/**
 * The routes from every origin to one destination: the columns of the routing matrix A for those pairs. Arrays by link
 * may be longer than the number of links, and arrays by origin have an entry for every node.
 */
public sealed interface Routes extends Serializable permits HopRoutes, TableRoutes {
    int destination();

    /** The origins with no route, in order. */
    int[] unrouted();

    /** Aᵀy: sets each origin's entry to the sum along its route of the link values, weighted by shares. */
    void sumAlong(double[] byLink, double[] byOrigin);

    /** Ax: adds the loads that the demands cause. The demands are overwritten. */
    void carry(double[] demands, double[] loads);

    /** Aᵀ written out: a row for each origin, with its share on each link. */
    SparseRows paths();
}
