package io.dualgap.traffic.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.traffic.pairs.Lanes;
import io.dualgap.traffic.reference.ExplicitRouting;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Assume;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class RoutesTest {
    @Property(tries = 300, seed = "1")
    void sweepsEqualTheExplicitMatrix(
            @ForAll long seed,
            @ForAll @IntRange(min = 2, max = 12) int nodes,
            @ForAll @IntRange(min = 1, max = 6) int maxWeight) {
        Random random = new Random(seed);
        Graph graph = ExplicitRouting.randomGraph(random, nodes, maxWeight);
        ExplicitRouting explicit = new ExplicitRouting(graph);
        ShortestPaths paths = new ShortestPaths(graph);
        double[] y = random.doubles(graph.links(), -1, 1).toArray();

        for (int destination = 0; destination < nodes; destination++) {
            Routes routes = paths.routesTo(destination);
            Routes table = new TableRoutes(destination, routes.unrouted(), routes.paths());
            for (Routes form : List.of(routes, table, paths.routesTo(destination, true))) {
                double[] along = random.doubles(nodes).toArray();
                form.sumAlong(y, along);
                for (int origin = 0; origin < nodes; origin++) {
                    double[] column = explicit.column(origin, destination);
                    double[] unit = new double[nodes];
                    unit[origin] = 1;
                    double[] loads = new double[graph.links()];
                    form.carry(unit, loads);

                    assertThat(loads).containsExactly(column, within(1e-14));
                    assertThat(along[origin]).isCloseTo(Vectors.dot(column, y), within(1e-13));
                    assertThat(Arrays.binarySearch(form.unrouted(), origin) < 0)
                            .isEqualTo(explicit.connects(origin, destination));
                }
            }
        }
    }

    @Property(tries = 500, seed = "1")
    void linksOfNoWeightTieLikeAnyOthers(@ForAll long seed, @ForAll @IntRange(min = 2, max = 10) int nodes) {
        Graph graph = ExplicitRouting.randomGraph(new Random(seed), nodes, 3);
        // Only links that lead upward lose their weight, so that those form no loop.
        Arrays.setAll(
                graph.weights(), link -> graph.weights()[link] - (graph.tails()[link] < graph.heads()[link] ? 0.1 : 0));
        ExplicitRouting explicit = new ExplicitRouting(graph);
        ShortestPaths paths = new ShortestPaths(graph);

        for (int destination = 0; destination < nodes; destination++) {
            for (int origin = 0; origin < nodes; origin++) {
                double[] loads = new double[graph.links()];
                paths.routesTo(destination).carry(Vectors.unit(nodes, origin), loads);
                assertThat(loads).containsExactly(explicit.column(origin, destination), within(1e-14));
            }
        }
    }

    @Property(tries = 500, seed = "1")
    void loopsOfNoWeightDeliverAllTrafficByShortestPathsWhateverTheOrderOfLinks(@ForAll long seed) {
        Graph graph = ExplicitRouting.randomGraph(new Random(seed), 9, 3);
        Arrays.setAll(graph.weights(), link -> graph.weights()[link] - 0.1);
        int[] back = IntStream.range(0, graph.links())
                .map(link -> graph.links() - 1 - link)
                .toArray();
        int[] tails = Arrays.stream(back).map(link -> graph.tails()[link]).toArray();
        int[] heads = Arrays.stream(back).map(link -> graph.heads()[link]).toArray();
        double[] weights = Vectors.select(graph.weights(), back);
        ShortestPaths paths = new ShortestPaths(graph);
        Routes routes = paths.routesTo(0);
        double[] demands = Vectors.filled(9, 1);
        double[] loads = new double[tails.length];
        double[] reversed = new double[tails.length];

        routes.carry(demands, loads);
        new ShortestPaths(new Graph(tails, heads, weights, weights, graph.transit()))
                .routesTo(0)
                .carry(Vectors.filled(9, 1), reversed);

        assertThat(Vectors.select(reversed, back)).containsExactly(loads, within(1e-13));
        assertThat(demands[0]).isCloseTo(9 - routes.unrouted().length, within(1e-13));
        assertThat(Vectors.dot(loads, graph.weights()))
                .isCloseTo(
                        IntStream.range(0, 9)
                                .mapToDouble(paths::distance)
                                .filter(Double::isFinite)
                                .sum(),
                        within(1e-13));
    }

    @Property(tries = 300, seed = "1")
    void theTwoSweepsAreAdjoint(@ForAll long seed, @ForAll @IntRange(min = 2, max = 60) int nodes) {
        Random random = new Random(seed);
        Graph graph = ExplicitRouting.randomGraph(random, nodes, 2);
        RoutingShape shape = new RoutingShape(nodes, graph.links());
        Routes routes = new ShortestPaths(graph).routesTo(random.nextInt(nodes));
        double[] x = random.doubles(nodes, -1, 1).toArray();
        double[] y = random.doubles(shape.rows(), -1, 1).toArray();
        double[] ax = new double[shape.rows()];
        double[] aty = new double[nodes];

        shape.addLoads(routes, x.clone(), ax);
        shape.sumAlong(routes, y, aty);

        assertThat(Vectors.dot(ax, y)).isCloseTo(Vectors.dot(x, aty), within(1e-11));
    }

    @Property(tries = 200, seed = "1")
    void onTreesProductsAreExponentialsOfSumsAndTurnsAreEntriesOfTheHessian(@ForAll long seed) {
        Random random = new Random(seed);
        Graph graph = ExplicitRouting.randomGraph(random, 10, 1_000_000);
        Assume.that(new ShortestPaths(graph).routesTo(0) instanceof TreeRoutes);
        TreeRoutes tree = (TreeRoutes) new ShortestPaths(graph).routesTo(0);
        double[] y = random.doubles(graph.links(), -1, 1).toArray();
        double[] sums = new double[10];
        double[] products = new double[10];
        tree.sumAlong(y, sums);
        tree.multiplyAlong(Arrays.stream(y).map(Math::exp).toArray(), 1, products);
        double[] expected = Vectors.map(sums, Math::exp);
        Arrays.stream(tree.unrouted()).forEach(origin -> expected[origin] = 0);
        assertThat(products).containsExactly(expected, within(1e-12));

        double[] weights = random.doubles(10).toArray();
        Turns turns = new Turns(graph);
        double[] turnSums = new double[turns.length()];
        turns.add(tree, weights.clone(), turnSums);
        ExplicitRouting explicit = new ExplicitRouting(graph);
        for (int node = 0; node < 10; node++) {
            for (int in = 1; in < turns.waysIn(node).length; in++) {
                for (int out = 1; out < turns.waysOut(node).length; out++) {
                    double entry = 0;
                    for (int origin = 0; origin < 10; origin++) {
                        double[] column = explicit.column(origin, 0);
                        entry += weights[origin] * column[turns.waysIn(node)[in]] * column[turns.waysOut(node)[out]];
                    }
                    assertThat(turnSums[turns.turn(node, in, out)]).isCloseTo(entry, within(1e-13));
                }
            }
        }
    }

    @Property(tries = 200, seed = "1")
    void compactRoutesGiveTheSameBits(@ForAll long seed, @ForAll boolean ties) {
        Random random = new Random(seed);
        Graph graph = ExplicitRouting.randomGraph(random, 40, ties ? 3 : 1_000_000);
        double[] y = random.doubles(graph.links(), 0, 1).toArray();
        double[] x = random.doubles(40).toArray();
        ShortestPaths paths = new ShortestPaths(graph);
        assertThat(sweeps(graph, paths.routesTo(0, true), y, x))
                .containsExactly(sweeps(graph, paths.routesTo(0), y, x));
    }

    private static double[] sweeps(Graph graph, HopRoutes routes, double[] y, double[] x) {
        double[] sums = x.clone();
        double[] products = x.clone();
        double[] loads = new double[y.length];
        Turns turns = new Turns(graph);
        double[] turnSums = new double[turns.length()];
        routes.sumAlong(y, sums);
        routes.carry(x.clone(), loads);
        turns.add(routes, x.clone(), turnSums);
        if (routes.isTree()) {
            routes.multiplyAlong(y, 3, products);
        }
        return Vectors.concat(sums, products, loads, turnSums);
    }

    /** The ways of a hop outgrow first the compact form's byte, and then the fast form's field. */
    @Example
    void trafficSplitsEvenlyOverAnyNumberOfParallelLinks() {
        for (int count : new int[] {255, 256, 1023, 1024, 1500}) {
            int[] heads = new int[count];
            Arrays.fill(heads, 1);
            double[] ones = Vectors.filled(count, 1);
            ShortestPaths paths =
                    new ShortestPaths(new Graph(new int[count], heads, ones, ones, new boolean[] {true, true}));
            for (boolean compact : new boolean[] {false, true}) {
                double[] loads = new double[count];
                paths.routesTo(1, compact).carry(new double[] {2.0 * count, 0}, loads);
                assertThat(loads).containsOnly(2.0);
            }
        }
    }

    @Property(tries = 200, seed = "1")
    void lanesGiveWhatEachVectorGivesAlone(@ForAll long seed, @ForAll @IntRange(min = 1, max = 37) int count) {
        Random random = new Random(seed);
        Graph graph = ExplicitRouting.randomGraph(random, 9, 3);
        RoutingShape shape = new RoutingShape(9, graph.links());
        ExplicitRouting explicit = new ExplicitRouting(graph);
        List<double[]> vectors = Stream.generate(
                        () -> random.doubles(shape.rows(), -1, 1).toArray())
                .limit(count)
                .toList();
        Lanes lanes = Lanes.of(shape, vectors);
        for (int destination = 0; destination < 9; destination++) {
            double[] expected = new double[9];
            for (int origin = 0; origin < 9; origin++) {
                for (double[] y : vectors) {
                    double sum = Vectors.dot(explicit.column(origin, destination), y)
                            + y[shape.ingressRow(origin)]
                            + y[shape.egressRow(destination)];
                    expected[origin] += sum * sum / count;
                }
            }
            Routes routes = new ShortestPaths(graph).routesTo(destination);
            double[][] both = lanes.meanSquaresAlong(
                    List.of(routes, new TableRoutes(destination, routes.unrouted(), routes.paths())));
            assertThat(both[0]).containsExactly(expected, within(1e-12));
            assertThat(both[1]).containsExactly(expected, within(1e-12));
        }
    }

    @Property(tries = 200, seed = "1")
    void lanesCarryEachVectorsOwnSigns(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 37) int count, @ForAll boolean table) {
        Random random = new Random(seed);
        Graph graph = ExplicitRouting.randomGraph(random, 9, 3);
        RoutingShape shape = new RoutingShape(9, graph.links());
        ExplicitRouting explicit = new ExplicitRouting(graph);
        Lanes lanes = new Lanes(shape, count);
        double[][] expected = new double[count][shape.rows()];
        for (int destination = 0; destination < 9; destination++) {
            double[] sizes = random.doubles(9).toArray();
            long[] signs = random.longs(9).toArray();
            Routes routes = new ShortestPaths(graph).routesTo(destination);
            lanes.addLoads(
                    table ? new TableRoutes(destination, routes.unrouted(), routes.paths()) : routes, sizes, signs);
            for (int origin = 0; origin < 9; origin++) {
                double[] column = Arrays.copyOf(explicit.column(origin, destination), shape.rows());
                column[shape.ingressRow(origin)] = 1;
                column[shape.egressRow(destination)] = 1;
                for (int k = 0; k < count; k++) {
                    Vectors.addScaled(
                            expected[k], (signs[origin] >> k & 1) == 1 ? sizes[origin] : -sizes[origin], column);
                }
            }
        }

        assertThat(Vectors.concat(lanes.vectors().toArray(double[][]::new)))
                .containsExactly(Vectors.concat(expected), within(1e-12));
    }
}
