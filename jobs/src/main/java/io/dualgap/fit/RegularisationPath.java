package io.dualgap.fit;

import io.dualgap.InputException;
import io.dualgap.methods.Certificate;
import io.dualgap.methods.Solution;
import io.dualgap.methods.Status;
import io.dualgap.methods.finitesum.Block;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.methods.shard.Shards;
import io.dualgap.methods.split.Penalty;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Fits at penalties that fall evenly in logarithm to the one given, each warm-started from the last. With folds, the
 * same path is fitted without each fold in turn and scored on it.
 */
record RegularisationPath(List<Step> steps) {
    /** With L2 alone no penalty zeroes the weights, so the path starts where it dwarfs the loss's curvature. */
    private static final double L2_TOP = 10;

    /**
     * One penalty's fit on all the rows.
     *
     * @param heldOutLoss the mean over folds of the loss on the fold, or NaN without folds
     * @param foldsShort how many of the folds' fits stopped short of the tolerance
     */
    record Step(
            Objective objective,
            Solution solution,
            long rounds,
            double heldOutLoss,
            double standardError,
            long foldsShort) {
        Certificate certificate() {
            return solution.best().certificate();
        }
    }

    static RegularisationPath fit(ObjectiveSolver solver, Objective last, int length, int folds, long seed) {
        Shards<Block> shards = solver.design().shards();
        double top = length > 1 ? topFactor(solver, last) : 1;
        List<Objective> objectives = IntStream.range(0, length)
                .mapToObj(k -> last.withPenaltyTimes(k == length - 1 ? 1 : Math.pow(top, 1 - k / (length - 1.0))))
                .toList();
        double[][] losses = new double[length][folds];
        long[] foldsShort = new long[length];
        for (int fold = 0; fold < folds; fold++) {
            Shards<Block> kept = fold(shards, fold, folds, seed, false);
            Shards<Block> heldOut = fold(shards, fold, folds, seed, true);
            double[] point = solver.start(last);
            for (int k = 0; k < length; k++) {
                Solution solution = solver.solve("fold-" + fold + "-step-" + k, kept, objectives.get(k), point);
                point = solution.best().point();
                losses[k][fold] = solver.meanLoss(heldOut, point);
                foldsShort[k] += solution.status() == Status.CONVERGED ? 0 : 1;
            }
        }
        List<Step> steps = new ArrayList<>();
        for (int k = 0; k < length; k++) {
            long before = solver.log().trace().size();
            Solution solution = solver.solve(
                    "step-" + k,
                    shards,
                    objectives.get(k),
                    k == 0
                            ? solver.start(last)
                            : steps.get(k - 1).solution.best().point());
            double mean = Vectors.sum(losses[k]) / folds;
            double error = Vectors.norm(Vectors.minus(losses[k], Vectors.filled(folds, mean)))
                    / Math.sqrt(folds * (folds - 1.0));
            steps.add(new Step(
                    objectives.get(k), solution, solver.log().trace().size() - before, mean, error, foldsShort[k]));
        }
        return new RegularisationPath(steps);
    }

    /** The multiple of the last penalty at which every weight is zero, or nearly so. */
    private static double topFactor(ObjectiveSolver solver, Objective last) {
        Design design = solver.design();
        Penalty penalty = last.penalty(design);
        double[] gradient = solver.lossGradient(design.shards(), solver.start(last));
        int width = gradient.length / design.columns();
        double top = L2_TOP;
        for (int k = width; k < gradient.length; k++) {
            int j = k / width;
            top = Math.max(
                    top,
                    last.l1() > 0
                            ? Math.abs(gradient[k]) / penalty.l1()[j]
                            : L2_TOP * design.meanSquares()[j] / penalty.l2()[j]);
        }
        return top;
    }

    /** The rows in a fold, or all the others, with their weights again summing to one. */
    private static Shards<Block> fold(Shards<Block> shards, int fold, int folds, long seed, boolean inside) {
        Shards.View<Block, double[]> weights = block -> {
            SplittableRandom random = Seeds.random(seed, -1, block.index());
            double[] chosen = new double[block.size()];
            for (int row = 0, offset = 0; row < chosen.length; row++) {
                offset = row % folds == 0 ? random.nextInt(folds) : offset;
                chosen[row] = ((row + offset) % folds == fold) == inside ? block.weights()[row] : 0;
            }
            return chosen;
        };
        double total = shards.sum(block -> Vectors.sum(weights.of(block)));
        InputException.require(total > 0, "there are too few rows for " + folds + " folds");
        return shards.view(block -> block.withWeights(Vectors.times(1 / total, weights.of(block))));
    }

    /** The step with the least held-out loss, or without folds the last. */
    Step chosen() {
        return steps.stream()
                .filter(step -> !Double.isNaN(step.heldOutLoss))
                .min(Comparator.comparingDouble(Step::heldOutLoss))
                .orElse(steps.get(steps.size() - 1));
    }

    boolean isPlainFit() {
        return steps.size() == 1 && Double.isNaN(steps.get(0).heldOutLoss);
    }

    long fitsShort() {
        return steps.stream()
                .mapToLong(step -> step.foldsShort + (step.solution.status() == Status.CONVERGED ? 0 : 1))
                .sum();
    }
}
