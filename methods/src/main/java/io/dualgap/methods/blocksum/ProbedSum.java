package io.dualgap.methods.blocksum;

import io.dualgap.methods.linalg.ValueAndGradient;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Resources;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.methods.shard.ShardStates;
import io.dualgap.methods.shard.Shards;
import io.dualgap.methods.split.Penalty;
import io.dualgap.methods.split.Split;
import java.io.Serializable;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Poses a sum of which nothing is known but its gradients. Each shard estimates its diagonal curvature by probing. */
public final class ProbedSum {
    /** Each refinement halves the logarithm of the error in the variables' scales. */
    private static final int REFINEMENTS = 5;

    private static final int PROBES = 3;

    /** Where the sum has no curvature, a step is held to about this many times the variable's size. */
    private static final double LONGEST_STEP = 10;

    /** A variable that a shard does not use still needs a positive curvature, as a share of the greatest. */
    private static final double LEAST_SHARE = 1e-14;

    private ProbedSum() {}

    private record Sums(ValueAndGradient sum, double[] stiffness, long blocks) implements Serializable {}

    /** One round. */
    public static Split<?> splitAt(Shards<Blocks> shards, double[] point, Penalty penalty, BlockSplit.Whole whole) {
        whole.meter().chargeRound(1 + REFINEMENTS * PROBES);
        Resources kept = new Resources();
        ShardStates<Blocks, double[]> states = kept.keep(shards.states());
        Sums sums = states.advance(point, (blocks, none, x) -> {
            ValueAndGradient sum = blocks.evaluate(0, blocks.count(), x);
            double[] stiffness = stiffness(blocks, x, sum.gradient());
            return new ShardStates.Next<>(stiffness, new Sums(sum, stiffness, blocks.count()));
        });
        int size = point.length;
        return new BlockSplit(
                states.view((blocks, stiffness) -> new BlockPart(blocks, Frame.own(size), stiffness)),
                Frame.own(size),
                new BlockSplit.Origin(point, sums.sum, sums.stiffness, sums.blocks),
                penalty,
                whole,
                kept);
    }

    /** A diagonal D under which every row of the Hessian has a norm near 1 (Ruiz, 2001), from random products. */
    private static double[] stiffness(Blocks blocks, double[] x, double[] gradient) {
        SplittableRandom random = Seeds.random(0, blocks.index());
        double[] diagonal = Vectors.filled(x.length, 1);
        for (int refinement = 0; refinement < REFINEMENTS; refinement++) {
            double[] roots = Vectors.power(diagonal, 0.5);
            double[] squares = new double[x.length];
            for (int probe = 0; probe < PROBES; probe++) {
                double[] direction = Vectors.of(x.length, j -> (random.nextBoolean() ? 1 : -1) / roots[j]);
                double length = 100 * Vectors.probe(x) / Vectors.norm(direction, Double.POSITIVE_INFINITY);
                double[] change = Vectors.minus(
                        blocks.evaluate(0, blocks.count(), Vectors.plus(x, length, direction))
                                .gradient(),
                        gradient);
                Vectors.addScaled(
                        squares, 1.0 / PROBES, Vectors.map(change, each -> (each / length) * (each / length)));
            }
            double[] next = Vectors.of(x.length, j -> roots[j] * Math.sqrt(squares[j]));
            double greatest = Vectors.max(next);
            if (!(greatest > 0 && Vectors.isFinite(next))) {
                diagonal = new double[x.length];
                break;
            }
            // A variable that showed nothing is probed no further than the others.
            double least = Arrays.stream(next).filter(each -> each > 0).min().orElseThrow();
            diagonal = Vectors.map(next, each -> Math.max(each > 0 ? each : least, LEAST_SHARE * greatest));
        }
        double[] measured = diagonal;
        return Vectors.of(
                x.length,
                j -> Math.max(
                        1e-100, measured[j] + Math.abs(gradient[j]) / (LONGEST_STEP * Math.max(1, Math.abs(x[j])))));
    }
}
