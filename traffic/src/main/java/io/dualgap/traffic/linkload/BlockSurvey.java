package io.dualgap.traffic.linkload;

import io.dualgap.methods.blocksum.BlockPart;
import io.dualgap.methods.blocksum.Blocks;
import io.dualgap.methods.linalg.ValueAndGradient;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Fold;
import io.dualgap.methods.split.Part;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.pairs.Destinations;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.pairs.Passes;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/** The loads of one shard's blocks of destinations, where a {@link DestinationSum} is posed. */
record BlockSurvey(List<Passes.Loads> loads) implements Serializable {
    /** A block's sweep should outweigh the change of coordinates, which costs about this many pairs for each row. */
    private static final int PAIRS_FOR_A_ROW = 20;

    private static final int FEWEST_BLOCKS = 4;
    private static final int MOST_BLOCKS = 8;

    /** This share of a row's scale is dealt out evenly, so that a row whose pairs are all shut is dealt out too. */
    private static final double LEAST_LOAD = 1e-9;

    static BlockSurvey of(Destinations part, SlotProblem problem, double[] prices) {
        RoutingShape shape = part.shard().shape();
        long affordable = (long) part.count() * shape.nodes() / ((long) PAIRS_FOR_A_ROW * shape.rows());
        return new BlockSurvey(part.cut((int) Math.max(FEWEST_BLOCKS, Math.min(MOST_BLOCKS, affordable))).stream()
                .map(block -> block.loads(problem.model(), prices))
                .toList());
    }

    /** The sum over the blocks of their loads' sizes, for the rows in the fit, and last of their potential. */
    double[] sizes(SlotProblem problem) {
        return Fold.SUM.over(loads.stream().map(block -> sizes(block, problem)).toList());
    }

    private static double[] sizes(Passes.Loads block, SlotProblem problem) {
        int[] rows = problem.rows();
        return Vectors.of(rows.length + 1, i -> i < rows.length ? Math.abs(block.rows()[rows[i]]) : block.total());
    }

    /**
     * Each coordinate of the frame has a curvature of about 1, and a shard is taken to have its even part of that. Its
     * own diagonal, exact or estimated, was not seen to save rounds.
     */
    Part<ValueAndGradient> part(Destinations part, DestinationSum.Setup setup) {
        List<Destinations> blocks = part.cut(loads.size());
        double all = setup.destinations();
        double[] scales = setup.problem().scales();
        int size = setup.frame().origin().length;
        double[][] shares = new double[blocks.size()][size];
        for (int b = 0; b < shares.length; b++) {
            double[] own = sizes(loads.get(b), setup.problem());
            for (int i = 0; i < size; i++) {
                double least = i < scales.length ? LEAST_LOAD * scales[i] : 0;
                shares[b][i] = (own[i] + least * blocks.get(b).count() / all) / (setup.sizes()[i] + least);
            }
        }
        return new BlockPart(
                new Sweeps(blocks, shares, setup.problem()), setup.frame(), Vectors.filled(size, part.count() / all));
    }

    private record Sweeps(List<Destinations> blocks, double[][] shares, SlotProblem problem) implements Blocks {
        @Override
        public int index() {
            return blocks.get(0).shard().routes(blocks.get(0).first()).destination();
        }

        @Override
        public int count() {
            return blocks.size();
        }

        @Override
        public ValueAndGradient evaluate(int first, int end, double[] x) {
            PairShard shard = blocks.get(first).shard();
            int[] rows = problem.rows();
            double[] prices = problem.prices(Arrays.copyOf(x, rows.length));
            for (int row = shard.shape().egressRow(0); problem.keepsTotal() && row < prices.length; row++) {
                prices[row] += x[rows.length];
            }
            Passes.Loads loads = new Destinations(
                            shard,
                            blocks.get(first).first(),
                            blocks.get(end - 1).end())
                    .loads(problem.model(), prices);
            double[] share = Fold.SUM.over(List.of(shares).subList(first, end));
            double[] gradient = new double[x.length];
            double value = 0;
            for (int i = 0; i < rows.length; i++) {
                double soft = problem.softness()[i] * x[i];
                gradient[i] = loads.rows()[rows[i]] + share[i] * (soft - problem.readings()[i]);
                value += share[i] * x[i] * (soft / 2 - problem.readings()[i]);
            }
            if (problem.keepsTotal()) {
                double total = share[rows.length] * problem.priorPotential();
                gradient[rows.length] = loads.total() - total;
                value -= total * x[rows.length];
            }
            return new ValueAndGradient(loads.total() + value, gradient);
        }
    }
}
