package io.dualgap.estimate;

import io.dualgap.Csv;
import io.dualgap.TestSpark;
import io.dualgap.network.Network;
import io.dualgap.traffic.reference.ExplicitRouting;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;

/** One slot's estimate from the gravity prior, by the manual's formulas and damped Newton on the explicit matrix. */
public final class DenseEstimate {
    private final List<String> nodes;
    private final double[] readings;
    private final double total;
    private final double[] gravity;
    private final double[][] routes;
    private final int[][] crossed;

    /** A cost of departing from the prior g, given by the demand that a price t calls forth. */
    public enum Cost {
        ENTROPY,
        SIMPLEX,
        CHI_SQUARE,
        SQUARE,
        SIGNED_SQUARE;

        double demand(double g, double t) {
            return switch (this) {
                case ENTROPY, SIMPLEX -> g * Math.exp(t);
                case CHI_SQUARE -> Math.max(0, g + g * t / 2);
                case SQUARE -> Math.max(0, g + t);
                case SIGNED_SQUARE -> g + t;
            };
        }
    }

    /** Takes the loads and totals of the first slot. */
    public DenseEstimate(Path links, Path loads, Path totals) {
        Network network = Network.read(TestSpark.session(), links.toString());
        ExplicitRouting routing = new ExplicitRouting(network.topology().graph().orElseThrow());
        nodes = network.nodes();
        int n = nodes.size();
        int m = network.links().size();
        List<Map<String, String>> rows = Csv.rows(loads);
        readings = new double[m + 2 * n];
        for (int link = 0; link < m; link++) {
            String id = network.links().get(link);
            readings[link] = Double.parseDouble(
                    rows.get(0).containsKey(id)
                            ? rows.get(0).get(id)
                            : first(rows, "link", id).get("load"));
        }
        List<Map<String, String>> ends = Csv.rows(totals);
        for (int node = 0; node < n; node++) {
            readings[m + node] =
                    Double.parseDouble(first(ends, "node", nodes.get(node)).get("ingress"));
            readings[m + n + node] =
                    Double.parseDouble(first(ends, "node", nodes.get(node)).get("egress"));
        }
        total = Arrays.stream(readings, m, m + n).sum();
        gravity = new double[n * n];
        routes = new double[n * n][];
        crossed = new int[n * n][];
        for (int pair = 0; pair < n * n; pair++) {
            double[] route = Arrays.copyOf(routing.column(pair / n, pair % n), readings.length);
            route[m + pair / n] = 1;
            route[m + n + pair % n] = 1;
            routes[pair] = route;
            crossed[pair] = IntStream.range(0, route.length)
                    .filter(row -> route[row] > 0)
                    .toArray();
            gravity[pair] = readings[m + pair / n] * readings[m + n + pair % n] / total;
        }
    }

    public static DenseEstimate in(Path folder) {
        return new DenseEstimate(
                folder.resolve("links.csv"), folder.resolve("loads.csv"), folder.resolve("totals.csv"));
    }

    private static Map<String, String> first(List<Map<String, String>> rows, String column, String id) {
        return rows.stream()
                .filter(row -> row.get(column).equals(id))
                .findFirst()
                .orElseThrow();
    }

    /**
     * The demands, keyed "src&gt;dst", where readings have this relative error or, for a weighted model, the prior this
     * weight.
     */
    public Map<String, Double> matrix(Cost cost, double noiseOrPriorWeight) {
        double[] demands = solve(cost, softness(cost, noiseOrPriorWeight));
        Map<String, Double> matrix = new HashMap<>();
        IntStream.range(0, demands.length)
                .forEach(p -> matrix.put(nodes.get(p / nodes.size()) + ">" + nodes.get(p % nodes.size()), demands[p]));
        return matrix;
    }

    /** The objective of {@code mmi} or {@code tomogravity} with exact readings. */
    double objective(Cost cost) {
        double[] x = solve(cost, new double[readings.length]);
        return IntStream.range(0, x.length)
                .filter(p -> gravity[p] > 0)
                .mapToDouble(p -> cost == Cost.CHI_SQUARE
                        ? Math.pow(x[p] - gravity[p], 2) / gravity[p]
                        : (x[p] > 0 ? x[p] * Math.log(x[p] / gravity[p]) : 0) - x[p] + gravity[p])
                .sum();
    }

    private double[] softness(Cost cost, double weight) {
        if (cost != Cost.ENTROPY && cost != Cost.CHI_SQUARE) {
            return Arrays.stream(readings)
                    .map(b -> cost == Cost.SIMPLEX ? weight * total : weight)
                    .toArray();
        }
        double[] misfit = residual(gravity);
        double scatter = Arrays.stream(misfit).map(r -> r * r).sum()
                / (Arrays.stream(misfit).sum() + Arrays.stream(readings).sum());
        return Arrays.stream(readings)
                .map(b -> Math.pow(weight * b, 2) / (cost == Cost.CHI_SQUARE ? 2 * scatter : scatter))
                .toArray();
    }

    private double[] solve(Cost cost, double[] softness) {
        ArrayRealVector y = new ArrayRealVector(readings.length);
        for (int step = 0; step < 200; step++) {
            ArrayRealVector gradient = gradient(cost, softness, y);
            if (gradient.getNorm() < 1e-8 * new ArrayRealVector(readings).getNorm()) {
                return demands(cost, y, 0);
            }
            ArrayRealVector move =
                    new ArrayRealVector(new LUDecomposition(MatrixUtils.createRealMatrix(hessian(cost, softness, y)), 0)
                            .getSolver()
                            .solve(gradient));
            // The dual is convex, so it falls for as long as its slope along the move is downhill.
            while (!(gradient(cost, softness, y.subtract(move)).dotProduct(move) > -0.1 * gradient.dotProduct(move))) {
                move.mapMultiplyToSelf(0.5);
            }
            y = y.subtract(move);
        }
        throw new AssertionError("the reference finds no optimum");
    }

    private double[] demands(Cost cost, ArrayRealVector y, double nudge) {
        double shift = cost == Cost.SIMPLEX
                ? Math.log(total / Arrays.stream(demands(Cost.ENTROPY, y, 0)).sum())
                : 0;
        return IntStream.range(0, gravity.length)
                .mapToDouble(p -> cost.demand(
                        gravity[p],
                        shift
                                + nudge
                                + Arrays.stream(crossed[p])
                                        .mapToDouble(row -> routes[p][row] * y.getEntry(row))
                                        .sum()))
                .toArray();
    }

    private double[] residual(double[] demands) {
        double[] residual = Arrays.stream(readings).map(b -> -b).toArray();
        for (int p = 0; p < demands.length; p++) {
            for (int row : crossed[p]) {
                residual[row] += routes[p][row] * demands[p];
            }
        }
        return residual;
    }

    private ArrayRealVector gradient(Cost cost, double[] softness, ArrayRealVector y) {
        return y.ebeMultiply(new ArrayRealVector(softness)).add(new ArrayRealVector(residual(demands(cost, y, 0))));
    }

    private double[][] hessian(Cost cost, double[] softness, ArrayRealVector y) {
        double[] here = demands(cost, y, 0);
        double[] further = demands(cost, y, 1e-6);
        double[][] hessian = new double[readings.length][readings.length];
        for (int p = 0; p < here.length; p++) {
            for (int i : crossed[p]) {
                for (int j : crossed[p]) {
                    hessian[i][j] += routes[p][i] * routes[p][j] * (further[p] - here[p]) / 1e-6;
                }
            }
        }
        double[] misfit = residual(here);
        for (int i = 0; i < readings.length; i++) {
            for (int j = 0; cost == Cost.SIMPLEX && j < readings.length; j++) {
                hessian[i][j] -= (readings[i] + misfit[i]) * (readings[j] + misfit[j]) / total;
            }
            hessian[i][i] += softness[i] + 1e-8 * (hessian[i][i] + 1);
        }
        return hessian;
    }
}
