package io.dualgap.methods.finitesum;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.shard.Packet;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.methods.shard.ShardStates;
import java.io.Serializable;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A run of one round a step, whose shards keep their rows' duals between rounds. The round that works from a point also
 * certifies it.
 *
 * @param <S> what a shard keeps
 */
abstract class DualRun<S extends Serializable> implements Method.Run {
    final FiniteSum problem;
    final Balance balance = new Balance();
    private final long seed;
    private final ShardStates<Block, S> states;
    private @Nullable Iterate current;

    /** What every shard knows of a round. */
    record Terms(RowModel model, boolean dense, double rho, boolean remeasure, long seed, long number)
            implements Serializable {
        /** Improves the duals α, and x with them, and returns the rows visited. */
        double ascend(Block block, Metric metric, double[] alphas, double[] x) {
            return new LocalAscent(block, model.loss(), metric)
                    .run(alphas, x, Seeds.random(seed, number, block.index()));
        }

        /** The duals to keep, with their curvature measured again at x if that is due. */
        Duals settled(Duals duals, Block block, double[] x) {
            return remeasure ? duals.remeasured(block, model, x) : duals;
        }
    }

    DualRun(FiniteSum problem, long seed) {
        this.problem = problem;
        this.seed = seed;
        this.states = problem.shards().states();
    }

    /** The first round only sets the duals up. */
    abstract Iterate round(boolean first);

    /** Runs the shards' part of a round. Each must return its visits first, which this takes off the sums. */
    final Packet advance(double[] message, Function<Terms, ShardStates.Transition<Block, S, double[], double[]>> part) {
        problem.meter().chargeRound(2);
        Terms terms = new Terms(
                problem.model(),
                problem.hasFewColumns(),
                balance.rho(),
                current != null && balance.isDue(),
                seed,
                problem.meter().rounds());
        Packet sums = new Packet(states.advance(message, part.apply(terms)));
        problem.chargeVisits(sums.takeOne());
        return sums;
    }

    @Override
    public final Iterate current() {
        if (current == null) {
            current = round(true);
        }
        return current;
    }

    @Override
    public final boolean step() {
        current();
        current = round(false);
        return true;
    }

    @Override
    public final void close() {
        states.close();
    }
}
