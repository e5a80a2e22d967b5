package io.dualgap.methods.pagerank;

import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.methods.sparse.SparseSteps;
import io.dualgap.methods.sparse.SumTree;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;

/**
 * PageRank as the game min over x, max over i, of (T(x) − x)ᵢ, whose value is 0. Each side draws a node by exponential
 * weights on its score so far (Grigoriadis and Khachiyan, 1995), and the minimiser's draws, counted, are the answer. A
 * step changes only the scores of two nodes' neighbours. After k steps the greatest excess is O(√(ln n / k)), so the
 * method finds the large ranks, and not a small error in the 1-norm.
 *
 * <p>Even jumps add the same to each of the maximiser's scores, and so are left out.
 */
public record GrigoriadisKhachiyan(long seed) implements Method<PageRank> {
    @Override
    public Run start(PageRank problem) {
        int nodes = problem.teleport.length;
        SparseRows outgoing = problem.transitions();
        Player maximiser = new Player(outgoing, 1, problem.damping);
        Player minimiser = new Player(outgoing.transposed(nodes), -1, problem.damping);
        SplittableRandom random = Seeds.random(seed);
        double[] counts = new double[nodes];
        SparseSteps walk = new SparseSteps() {
            private long steps;

            @Override
            public void step() {
                int column = minimiser.lottery.draw(random);
                int row = maximiser.lottery.draw(random);
                counts[column]++;
                steps++;
                maximiser.hear(column);
                minimiser.hear(row);
            }

            /** A dangling node's jumps cost the minimiser the same against every row, so they are added only here. */
            @Override
            public double[] review() {
                double rate = Math.sqrt(Math.log(1.0 + nodes) / (double) (steps + Math.max(nodes, FIRST_BATCH)));
                maximiser.reweigh(rate, node -> 0);
                minimiser.reweigh(rate, node -> problem.dangles(node) ? -problem.damping * (double) steps / nodes : 0);
                return counts;
            }
        };
        return SparseSteps.inBatches(walk, nodes, problem::certify);
    }

    private static final class Player {
        private final SparseRows neighbours;
        private final double sign;
        private final double damping;
        private final double[] scores;
        private IntToDoubleFunction weight = node -> 1;
        private SumTree lottery;

        Player(SparseRows neighbours, double sign, double damping) {
            this.neighbours = neighbours;
            this.sign = sign;
            this.damping = damping;
            this.scores = new double[neighbours.rows()];
            this.lottery = new SumTree(scores.length, weight);
        }

        void reweigh(double rate, IntToDoubleFunction extra) {
            double[] extras = Vectors.of(scores.length, extra);
            double top = Vectors.max(Vectors.plus(scores, 1, extras));
            weight = node -> Math.exp(Math.max(-500, Math.min(500, rate * (scores[node] + extras[node] - top))));
            lottery = new SumTree(scores.length, weight);
        }

        /** Takes the other side's draw. */
        void hear(int node) {
            add(node, -1);
            for (int entry = neighbours.start(node); entry < neighbours.start(node + 1); entry++) {
                add(neighbours.columns()[entry], damping * neighbours.values()[entry]);
            }
        }

        private void add(int node, double payoff) {
            scores[node] += sign * payoff;
            lottery.set(node, weight.applyAsDouble(node));
        }
    }
}
