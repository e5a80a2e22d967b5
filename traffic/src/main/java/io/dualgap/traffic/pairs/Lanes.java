package io.dualgap.traffic.pairs;

import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.traffic.graph.HopRoutes;
import io.dualgap.traffic.graph.Routes;
import io.dualgap.traffic.graph.RoutingShape;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Many vectors over the rows, such as the changes of a series, to be swept together. They stand in groups of eight,
 * side by side in each row, so that a hop is decoded and its cache lines are fetched once for all eight. One instance
 * serves one thread.
 */
public final class Lanes {
    /** A constant, so that the compiler unrolls each loop over the lanes whole. */
    private static final int WIDTH = 8;

    private final RoutingShape shape;
    private final int count;
    private final double[][] groups;
    private final double[] byOrigin;

    /** With this many vectors of zeros. */
    public Lanes(RoutingShape shape, int count) {
        this.shape = shape;
        this.count = count;
        this.groups = new double[(count + WIDTH - 1) / WIDTH][WIDTH * shape.rows()];
        this.byOrigin = new double[WIDTH * shape.nodes()];
    }

    public static Lanes of(RoutingShape shape, List<double[]> vectors) {
        Lanes lanes = new Lanes(shape, vectors.size());
        for (int k = 0; k < vectors.size(); k++) {
            double[] vector = vectors.get(k);
            for (int row = 0; row < vector.length; row++) {
                lanes.groups[k / WIDTH][WIDTH * row + k % WIDTH] = vector[row];
            }
        }
        return lanes;
    }

    public List<double[]> vectors() {
        return IntStream.range(0, count)
                .mapToObj(k -> Vectors.of(shape.rows(), row -> groups[k / WIDTH][WIDTH * row + k % WIDTH]))
                .toList();
    }

    /**
     * For each destination and origin, the mean over the vectors y of (Aᵀy)². A group stays in the cache while all the
     * destinations are swept.
     */
    public double[][] meanSquaresAlong(List<Routes> destinations) {
        double[][] squares = new double[destinations.size()][shape.nodes()];
        for (double[] byRow : groups) {
            for (int k = 0; k < squares.length; k++) {
                sumAlong(destinations.get(k), byRow);
                addSquares(byRow, WIDTH * shape.egressRow(destinations.get(k).destination()), squares[k]);
            }
        }
        for (double[] own : squares) {
            Vectors.scale(own, 1.0 / count);
        }
        return squares;
    }

    private void addSquares(double[] byRow, int egress, double[] squares) {
        for (int origin = 0; origin < squares.length; origin++) {
            int ingress = WIDTH * shape.ingressRow(origin);
            double sum = 0;
            for (int lane = 0; lane < WIDTH; lane++) {
                double whole = byOrigin[WIDTH * origin + lane] + (byRow[ingress + lane] + byRow[egress + lane]);
                sum += whole * whole;
            }
            squares[origin] += sum;
        }
    }

    private void sumAlong(Routes routes, double[] byRow) {
        Arrays.fill(byOrigin, 0);
        if (routes instanceof HopRoutes hops) {
            for (int k = 0; k < hops.size(); k++) {
                extend(hops.tail(k), 1 / hops.ways(k), byRow, hops.link(k), hops.head(k));
            }
            return;
        }
        SparseRows paths = routes.paths();
        for (int origin = 0; origin < shape.nodes(); origin++) {
            for (int e = paths.start(origin); e < paths.start(origin + 1); e++) {
                add(byOrigin, origin, paths.values()[e], byRow, paths.columns()[e]);
            }
        }
    }

    private void extend(int tail, double share, double[] byRow, int link, int head) {
        for (int lane = 0; lane < WIDTH; lane++) {
            byOrigin[WIDTH * tail + lane] += share * (byRow[WIDTH * link + lane] + byOrigin[WIDTH * head + lane]);
        }
    }

    /**
     * Adds to each vector the loads of demands with these sizes, by origin. In the k-th vector a demand is positive if
     * the k-th bit of its signs is set, and else negative.
     */
    public void addLoads(Routes routes, double[] sizes, long[] signs) {
        for (int group = 0; group < groups.length; group++) {
            enter(sizes, signs, WIDTH * group, groups[group], shape.egressRow(routes.destination()));
            carry(routes, groups[group]);
        }
    }

    private void enter(double[] sizes, long[] signs, int firstBit, double[] byRow, int egress) {
        for (int origin = 0; origin < sizes.length; origin++) {
            long size = Double.doubleToRawLongBits(sizes[origin]);
            long negative = ~signs[origin] >>> firstBit;
            int ingress = shape.ingressRow(origin);
            for (int lane = 0; lane < WIDTH; lane++) {
                double demand = Double.longBitsToDouble(size ^ negative >>> lane << (Long.SIZE - 1));
                byOrigin[WIDTH * origin + lane] = demand;
                byRow[WIDTH * ingress + lane] += demand;
                byRow[WIDTH * egress + lane] += demand;
            }
        }
    }

    private void carry(Routes routes, double[] byRow) {
        if (routes instanceof HopRoutes hops) {
            for (int k = hops.size() - 1; k >= 0; k--) {
                forward(hops.tail(k), 1 / hops.ways(k), byRow, hops.link(k), hops.head(k));
            }
            return;
        }
        SparseRows paths = routes.paths();
        for (int origin = 0; origin < shape.nodes(); origin++) {
            for (int e = paths.start(origin); e < paths.start(origin + 1); e++) {
                add(byRow, paths.columns()[e], paths.values()[e], byOrigin, origin);
            }
        }
    }

    private void forward(int tail, double share, double[] byRow, int link, int head) {
        for (int lane = 0; lane < WIDTH; lane++) {
            double flow = share * byOrigin[WIDTH * tail + lane];
            byRow[WIDTH * link + lane] += flow;
            byOrigin[WIDTH * head + lane] += flow;
        }
    }

    private static void add(double[] target, int to, double factor, double[] source, int from) {
        for (int lane = 0; lane < WIDTH; lane++) {
            target[WIDTH * to + lane] += factor * source[WIDTH * from + lane];
        }
    }
}
