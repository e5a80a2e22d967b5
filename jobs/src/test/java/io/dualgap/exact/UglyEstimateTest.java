package io.dualgap.exact;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.Result;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Rings whose nodes, or single pairs, differ in traffic by up to 1e12, against the dual in exact arithmetic. */
class UglyEstimateTest extends SeededCases {
    private static final List<String> MODELS =
            List.of("mmi --noise 0", "tomogravity --noise 0", "mmi --noise 0.01", "least-squares");

    @Test
    @Tag("slow")
    void theDefaultMethodSolvesThemAndIsRight() {
        convergeAndAgree(60, 0.95, seed -> new Problem(seed).solvedWith("newton"));
    }

    /** These vouch for the objective and for each reading, and say nothing of single demands. */
    @Test
    void noOtherMethodIsEverWrong() {
        List<String> methods = List.of("lbfgs", "lbfgs", "admm", "saga", "fast-gradient");
        convergeAndAgree(
                20, 0.4, seed -> new Problem(seed).solvedWith(methods.get((int) (seed % 5)) + " --max-rounds 200"));
    }

    private final class Problem {
        private final UglyData data;
        private final String model;
        private final int nodes;

        /** For each pair: the links clockwise, those the other way, each ingress and each egress. */
        private final double[][] routes;

        private final double[] readings;
        private final double[] gravity;

        Problem(long seed) {
            data = new UglyData(seed, 1, 0);
            model = MODELS.get((int) (seed % MODELS.size()));
            nodes = 3 + data.random.nextInt(3);
            routes = IntStream.range(0, nodes * nodes).mapToObj(this::route).toArray(double[][]::new);
            double[] demands = demands();
            readings = loads(demands);
            double total = Arrays.stream(demands).sum();
            gravity = IntStream.range(0, routes.length)
                    .mapToDouble(p -> readings[2 * nodes + p / nodes] * readings[3 * nodes + p % nodes] / total)
                    .toArray();
        }

        private double[] route(int pair) {
            int origin = pair / nodes;
            int ahead = Math.floorMod(pair % nodes - origin, nodes);
            double clockwise = 2 * ahead == nodes ? 0.5 : 2 * ahead < nodes ? 1 : 0;
            double[] route = new double[4 * nodes];
            IntStream.range(0, ahead).forEach(hop -> route[(origin + hop) % nodes] = clockwise);
            IntStream.range(0, nodes - ahead)
                    .forEach(hop -> route[nodes + Math.floorMod(origin - hop, nodes)] = 1 - clockwise);
            route[2 * nodes + origin] = 1;
            route[3 * nodes + pair % nodes] = 1;
            return route;
        }

        /** Whole numbers times a power of two, so that the readings agree exactly. */
        private double[] demands() {
            double busy = data.upTo(12, "busy pairs times");
            boolean byNode = data.chance(0.6);
            int[] quiet = data.random.ints(1 + nodes / 4, 0, nodes).toArray();
            double unit = Math.scalb(1.0, Math.getExponent(data.scale("readings")));
            return IntStream.range(0, routes.length)
                    .mapToDouble(p -> {
                        boolean small = byNode
                                ? Arrays.stream(quiet).anyMatch(node -> p / nodes == node || p % nodes == node)
                                : data.chance(0.5);
                        return Math.ceil(10 * Math.exp(data.random.nextGaussian()) * (small ? 1 : busy)) * unit;
                    })
                    .toArray();
        }

        private double[] loads(double[] demands) {
            return IntStream.range(0, 4 * nodes)
                    .mapToDouble(row -> IntStream.range(0, routes.length)
                            .mapToDouble(p -> routes[p][row] * demands[p])
                            .sum())
                    .toArray();
        }

        Case solvedWith(String method) {
            List<Object> options = new ArrayList<>();
            options.addAll(table(
                    "links",
                    "link,src,dst",
                    2 * nodes,
                    i -> "l" + i + ",n" + i % nodes + ",n" + Math.floorMod(i + (i < nodes ? 1 : -1), nodes)));
            options.addAll(table("loads", "link,load", 2 * nodes, i -> "l" + i + "," + readings[i]));
            options.addAll(table(
                    "totals",
                    "node,ingress,egress",
                    nodes,
                    i -> "n" + i + "," + readings[2 * nodes + i] + "," + readings[3 * nodes + i]));
            Result result = run("estimate --quiet --model", model, "--method", method, options);
            return new Case(model + " " + method + data.faults, result, () -> check(result, method.equals("newton")));
        }

        private List<Object> table(String option, String header, int rows, IntFunction<String> row) {
            Stream<String> lines =
                    Stream.concat(Stream.of(header), IntStream.range(0, rows).mapToObj(row));
            return List.of("--" + option, file(option + ".csv", lines.toArray(String[]::new)));
        }

        private void check(Result result, boolean eachDemand) {
            Map<String, Double> written = result.matrix();
            double[] found = IntStream.range(0, routes.length)
                    .mapToDouble(p -> written.getOrDefault("n" + p / nodes + ">n" + p % nodes, 0.0))
                    .toArray();
            ExactSum dual = dual();
            Exact[] zero = Exact.of(new double[readings.length]);
            Exact[] prices = dual.minimum(new double[readings.length]);
            double least =
                    dual.value(zero).minus(dual.value(prices)).rounded() * (model.equals("least-squares") ? 0.01 : 1);
            double[] right = IntStream.range(0, routes.length)
                    .mapToDouble(p -> dual.slope(p, prices).rounded())
                    .toArray();
            // A prior that all but fits has an objective near zero, which is judged beside the prior's size.
            double floor = 1e-8
                    * Arrays.stream(gravity)
                            .map(g -> model.equals("least-squares") ? 0.005 * g * g : g)
                            .sum();
            assertThat(Math.abs(result.figure("objective") - least))
                    .as("the objective's error")
                    .isLessThanOrEqualTo(2e-6 * Math.max(least, floor));
            double[] fitted = loads(found);
            for (int row = 0; model.endsWith("--noise 0") && row < readings.length; row++) {
                assertCoefficient("reading " + row, fitted[row], readings[row], 0);
            }
            for (int p = 0; eachDemand && p < routes.length; p++) {
                double[] route = routes[p];
                double quietest = IntStream.range(0, route.length)
                        .filter(row -> route[row] > 0)
                        .mapToDouble(row -> readings[row])
                        .min()
                        .orElseThrow();
                assertCoefficient("demand " + p, found[p], right[p], 1e-9 * quietest);
            }
        }

        /** Each pair is a row, whose slope is its demand. */
        private ExactSum dual() {
            double[] none = new double[readings.length];
            double[] noLabels = new double[routes.length];
            return switch (model) {
                case "mmi --noise 0" -> new ExactSum("poisson", 1, routes, noLabels, gravity, soft(none));
                case "mmi --noise 0.01" -> new ExactSum("poisson", 1, routes, noLabels, gravity, soft(noisy()));
                case "tomogravity --noise 0" ->
                    new ExactSum(
                            "positive-square",
                            1,
                            routes,
                            times(-2, UglyData.ones(routes.length)),
                            times(0.5, gravity),
                            soft(none));
                default ->
                    new ExactSum(
                            "positive-square",
                            1,
                            routes,
                            times(-1, gravity),
                            UglyData.ones(routes.length),
                            soft(times(0.01, UglyData.ones(readings.length))));
            };
        }

        private double[] noisy() {
            double[] priorLoads = loads(gravity);
            double misfit = IntStream.range(0, readings.length)
                    .mapToDouble(row -> Math.pow(readings[row] - priorLoads[row], 2))
                    .sum();
            double[] variances = Arrays.stream(readings).map(b -> 1e-4 * b * b).toArray();
            return times(
                    Arrays.stream(priorLoads).sum()
                            / Math.max(misfit, Arrays.stream(variances).sum()),
                    variances);
        }

        private ExactSum.Terms soft(double[] softness) {
            return new ExactSum.Terms(softness, new double[readings.length], readings, false);
        }
    }

    private static double[] times(double factor, double[] numbers) {
        return Arrays.stream(numbers).map(number -> factor * number).toArray();
    }
}
