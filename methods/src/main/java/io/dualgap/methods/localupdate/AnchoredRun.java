package io.dualgap.methods.localupdate;

import io.dualgap.methods.Method;
import io.dualgap.methods.finitesum.FiniteSum;
import io.dualgap.methods.finitesum.RowModel;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.methods.shard.Shards;
import java.util.SplittableRandom;

/** A run whose shards descend on their {@link LocalProblem}s from an anchor, and keep nothing between rounds. */
abstract class AnchoredRun implements Method.Run {
    final FiniteSum problem;
    FiniteSum.Sweep anchor;
    private final long seed;

    AnchoredRun(FiniteSum problem, long seed) {
        this.problem = problem;
        this.seed = seed;
        this.anchor = anchorAt(problem.start());
    }

    /** One round. */
    final FiniteSum.Sweep anchorAt(double[] point) {
        return problem.pass(point, RowModel.Extra.DIAGONAL_METRIC);
    }

    /** One round: descends on every shard, and returns the average move. */
    final double[] averageMove(
            double damping, Shards.Kernel<LocalProblem, SplittableRandom, LocalProblem.Move> descent) {
        problem.meter().chargeRound(0);
        RowModel model = problem.model();
        long ownSeed = seed;
        long number = problem.meter().rounds();
        LocalProblem.Move move = problem.shards()
                .sum(
                        new LocalProblem.Anchor(
                                anchor.evaluation().point(), anchor.lossGradient(), anchor.extra(), problem.penalty()),
                        (block, sent) -> descent.apply(
                                new LocalProblem(block, model, sent, damping),
                                Seeds.random(ownSeed, number, block.index())));
        problem.chargeVisits(move.visits());
        return move.share();
    }
}
