package io.dualgap.traffic.prior;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Packet;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.methods.shard.SharedValue;
import io.dualgap.traffic.graph.Graph;
import io.dualgap.traffic.graph.Routes;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.graph.Topology;
import io.dualgap.traffic.graph.Turns;
import io.dualgap.traffic.linkload.TurnPreconditioner;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.pairs.Passes;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/**
 * For large networks, with nothing the size of links by links. M is the {@link TurnPreconditioner}, or a diagonal for a
 * routing table. The expectation comes from changes simulated with the current variances.
 */
record SampledPrecision(SharedValue<Topology> topology, long seed, boolean noisy) implements Precision {
    private static final int SIMULATIONS = 16;

    /** The simulated changes of every row, then the sums of the {@link Turns}. */
    @Override
    public double[] moments(PairShard shard, double[][] variances, long step) {
        RoutingShape shape = shard.shape();
        Graph graph = topology.get().graph();
        Turns turns = graph == null ? null : new Turns(graph);
        double[][] sums = new double[SIMULATIONS + 1][shape.rows()];
        sums[SIMULATIONS] = new double[turns == null ? 0 : turns.length()];
        double[] changes = new double[shape.nodes()];
        for (int k = 0; k < variances.length; k++) {
            Routes routes = shard.routes(k);
            double[] deviations = Arrays.stream(variances[k]).map(Math::sqrt).toArray();
            long[] signs = Seeds.random(seed, step, routes.destination())
                    .longs(shape.nodes())
                    .toArray();
            for (int simulation = 0; simulation < SIMULATIONS; simulation++) {
                for (int origin = 0; origin < changes.length; origin++) {
                    changes[origin] = deviations[origin] * (double) (2 * (signs[origin] >>> simulation & 1) - 1);
                }
                shape.addLoads(routes, changes, sums[simulation]);
            }
            if (turns != null) {
                turns.add(routes, variances[k].clone(), sums[SIMULATIONS]);
            }
        }
        return Packet.of(sums);
    }

    @Override
    public double[] rowVariances(double[] moments) {
        double[] variances = new double[topology.get().shape().rows()];
        for (int k = 0; k < SIMULATIONS * variances.length; k++) {
            variances[k % variances.length] += moments[k] * moments[k] / SIMULATIONS;
        }
        return variances;
    }

    @Override
    public Weights weights(double[] moments, int[] rows, double[] noise, long step) {
        RoutingShape shape = topology.get().shape();
        Graph graph = topology.get().graph();
        double[] scales = Vectors.plus(noise, 1, Vectors.select(rowVariances(moments), rows));
        UnaryOperator<double[]> inverse = graph == null
                ? vector -> Vectors.divide(vector, scales)
                : new TurnPreconditioner(
                        new Turns(graph),
                        Arrays.copyOfRange(moments, SIMULATIONS * shape.rows(), moments.length),
                        rows,
                        scales,
                        noise,
                        shape);
        SplittableRandom random = Seeds.random(seed, step);
        Packet simulated = new Packet(moments);
        double distance = 0;
        double[][] weighed = new double[SIMULATIONS][];
        for (int simulation = 0; simulation < SIMULATIONS; simulation++) {
            double[] change = Vectors.select(simulated.take(shape.rows()), rows);
            Arrays.setAll(change, i -> change[i] + (noisy ? Math.sqrt(noise[i]) * random.nextGaussian() : 0));
            double[] product = inverse.apply(change);
            distance += Vectors.dot(change, product) / SIMULATIONS;
            weighed[simulation] = Vectors.scatter(product, rows, new double[shape.rows()]);
        }
        return new Weights(inverse, distance, Packet.of(weighed));
    }

    @Override
    public IntFunction<double[]> expectedSquares(PairShard shard, double[] reference) {
        return Passes.meanSquaresAlong(shard, reference);
    }

    @Override
    public int passes() {
        return 2 * SIMULATIONS + 1;
    }
}
