package io.dualgap.methods.pagerank;

import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.methods.sparse.SparseSteps;
import io.dualgap.methods.sparse.SumTree;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Monte Carlo: the share of its time that a random surfer spends on each node. After k moves the error is O(√(n / k)).
 */
public record RandomSurfer(long seed) implements Method<PageRank> {
    /** A move is so cheap that a certificate is worth only this many a node. */
    private static final int MOVES_FOR_NODE = 50;

    @Override
    public Run start(PageRank problem) {
        int nodes = problem.teleport.length;
        SparseRows steps = problem.transitions();
        double[] cumulative = steps.values().clone();
        for (int node = 0; node < nodes; node++) {
            for (int entry = steps.start(node) + 1; entry < steps.start(node + 1); entry++) {
                cumulative[entry] += cumulative[entry - 1];
            }
        }
        SplittableRandom random = Seeds.random(seed);
        SumTree teleport = new SumTree(nodes, node -> problem.teleport[node]);
        double[] visits = new double[nodes];
        SparseSteps walk = new SparseSteps() {
            private int node = teleport.draw(random);

            @Override
            public void step() {
                visits[node]++;
                if (random.nextDouble() >= problem.damping) {
                    node = teleport.draw(random);
                } else if (problem.dangles(node)) {
                    node = random.nextInt(nodes);
                } else {
                    int found = Arrays.binarySearch(
                            cumulative, steps.start(node), steps.start(node + 1) - 1, random.nextDouble());
                    node = steps.columns()[found >= 0 ? found : -found - 1];
                }
            }

            @Override
            public double[] review() {
                return visits;
            }
        };
        return SparseSteps.inBatches(
                walk, (int) Math.min(Integer.MAX_VALUE, (long) MOVES_FOR_NODE * nodes), problem::certify);
    }
}
