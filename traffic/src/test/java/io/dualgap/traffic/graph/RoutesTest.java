package io.dualgap.traffic.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.traffic.reference.ExplicitRouting;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Assume;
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
            for (Routes form : List.of(routes, table)) {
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
        tree.multiplyAlong(Arrays.stream(y).map(Math::exp).toArray(), products);
        assertThat(Arrays.stream(products).map(Math::log).toArray()).containsExactly(sums, within(1e-13));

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
}
