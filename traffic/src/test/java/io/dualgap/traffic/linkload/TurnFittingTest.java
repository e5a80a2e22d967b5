package io.dualgap.traffic.linkload;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.traffic.graph.GraphBuilder;
import io.dualgap.traffic.graph.Routes;
import io.dualgap.traffic.graph.ShortestPaths;
import io.dualgap.traffic.graph.Topology;
import io.dualgap.traffic.graph.Turns;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class TurnFittingTest {
    private static final int NODES = 8;

    private record Traffic(double[] loads, double[] turns) {}

    private static Topology star() {
        GraphBuilder star = new GraphBuilder();
        for (int leaf = 1; leaf < NODES; leaf++) {
            star.addLink("hub", "n" + leaf, 1, Double.NaN);
            star.addLink("n" + leaf, "hub", 1, Double.NaN);
        }
        return star.build("a star");
    }

    /** A gravity matrix, with no traffic from a node to itself. */
    private static Traffic gravity(Topology network, Random random) {
        Turns turns = network.turns().orElseThrow();
        Traffic traffic = new Traffic(new double[network.shape().rows()], new double[turns.length()]);
        double[] sent = random.doubles(NODES, 1, 4).toArray();
        for (int destination = 0; destination < NODES; destination++) {
            Routes routes = new ShortestPaths(network.graph().orElseThrow()).routesTo(destination);
            double[] demands = Vectors.times(random.nextDouble(1, 4), sent);
            demands[destination] = 0;
            turns.add(routes, demands.clone(), traffic.turns);
            network.shape().addLoads(routes, demands, traffic.loads);
        }
        return traffic;
    }

    /** On a star each turn is one pair, so the margins tell all. */
    @Property(tries = 50, seed = "1")
    void theTurnsOfAnotherGravityMatrixFollowFromItsLoads(@ForAll long seed) {
        Topology star = star();
        Random random = new Random(seed);
        Traffic now = gravity(star, random);
        Traffic then = gravity(star, random);

        TurnFitting.grow(star, now.turns, Vectors.divide(then.loads, now.loads));

        assertThat(now.turns).containsExactly(then.turns, within(1e-6));
    }
}
