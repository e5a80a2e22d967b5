package io.dualgap.traffic.pairs;

import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.traffic.graph.HopRoutes;
import io.dualgap.traffic.graph.Routes;
import io.dualgap.traffic.graph.RoutingShape;
import java.util.Arrays;
import java.util.List;

/**
 * Sweeps of many vectors at once, such as the changes of a series. Each row and each node has an array with a lane for
 * every vector, so a hop is decoded once and its arithmetic becomes vector instructions. One instance serves one
 * thread.
 */
public final class Lanes {
    private final RoutingShape shape;
    private final double[][] byRow;
    private final double[][] byOrigin;

    private Lanes(RoutingShape shape, int count) {
        this.shape = shape;
        this.byRow = new double[shape.rows()][count];
        this.byOrigin = new double[shape.nodes()][count];
    }

    /** With these vectors over the rows. */
    public static Lanes of(RoutingShape shape, List<double[]> vectors) {
        Lanes lanes = new Lanes(shape, vectors.size());
        for (int lane = 0; lane < vectors.size(); lane++) {
            double[] vector = vectors.get(lane);
            for (int row = 0; row < vector.length; row++) {
                lanes.byRow[row][lane] = vector[row];
            }
        }
        return lanes;
    }

    /** For each origin, the mean over the lanes of (Aᵀy)². */
    public double[] meanSquaresAlong(Routes routes) {
        sumAlong(routes);
        double[] egress = byRow[shape.egressRow(routes.destination())];
        double[] squares = new double[byOrigin.length];
        double[] whole = new double[egress.length];
        for (int origin = 0; origin < squares.length; origin++) {
            add(byOrigin[origin], byRow[shape.ingressRow(origin)], egress, whole);
            squares[origin] = Vectors.dot(whole, whole) / whole.length;
        }
        return squares;
    }

    private static void add(double[] a, double[] b, double[] c, double[] sum) {
        for (int lane = 0; lane < sum.length; lane++) {
            sum[lane] = a[lane] + (b[lane] + c[lane]);
        }
    }

    private void sumAlong(Routes routes) {
        if (routes instanceof HopRoutes hops) {
            Arrays.fill(byOrigin[routes.destination()], 0);
            for (int origin : routes.unrouted()) {
                Arrays.fill(byOrigin[origin], 0);
            }
            for (int k = 0; k < hops.size(); k++) {
                boolean first = k == 0 || hops.tail(k) != hops.tail(k - 1);
                extend(byOrigin[hops.tail(k)], first, 1 / hops.ways(k), byRow[hops.link(k)], byOrigin[hops.head(k)]);
            }
            return;
        }
        SparseRows paths = routes.paths();
        for (int origin = 0; origin < byOrigin.length; origin++) {
            Arrays.fill(byOrigin[origin], 0);
            for (int e = paths.start(origin); e < paths.start(origin + 1); e++) {
                Vectors.addScaled(byOrigin[origin], paths.values()[e], byRow[paths.columns()[e]]);
            }
        }
    }

    private static void extend(double[] sums, boolean first, double share, double[] link, double[] onward) {
        if (first) {
            for (int lane = 0; lane < sums.length; lane++) {
                sums[lane] = share * (link[lane] + onward[lane]);
            }
        } else {
            for (int lane = 0; lane < sums.length; lane++) {
                sums[lane] += share * (link[lane] + onward[lane]);
            }
        }
    }
}
