package io.dualgap.traffic.linkload;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.finitesum.Block;
import io.dualgap.methods.finitesum.Certifier;
import io.dualgap.methods.finitesum.DualSums;
import io.dualgap.methods.finitesum.FiniteSum;
import io.dualgap.methods.finitesum.Penalty;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.loss.Huber;
import io.dualgap.methods.loss.Poisson;
import io.dualgap.methods.loss.RowLoss;
import io.dualgap.methods.loss.SquaredHinge;
import io.dualgap.methods.shard.Shards;
import io.dualgap.traffic.pairs.PairCost;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.pairs.PriceResponse;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * A slot's dual as a finite sum with a row for each pair, so that the methods of {@code fit} can solve it. The row is
 * the pair's route, its loss is the potential ψ of its response, and the readings are the penalty's linear reward.
 * Unlike the other methods' sweeps, this writes the routing matrix out.
 */
final class PairSum implements AutoCloseable {
    private final Shards<Block> blocks;
    private final FiniteSum sum;

    PairSum(Shards<PairShard> shards, SlotProblem problem, LinkLoadDual dual) {
        int columns = problem.rows().length;
        this.blocks = shards.view(shard -> block(shard, problem)).cached();
        dual.meter().chargePasses(1);
        long rows = blocks.sum(block -> (long) block.size());
        RowLoss loss = switch (problem.model().cost()) {
            case ENTROPY -> new Poisson();
            case CHI_SQUARE, SQUARE -> new SquaredHinge();
            case SIGNED_SQUARE -> Huber.squared();
        };
        Certifier certifier = new Certifier() {
            @Override
            public Certificate certify(double[] point, double objective, double[] gradient, List<DualSums> duals) {
                return dual.certify(point, objective - problem.priorPotential(), gradient);
            }

            @Override
            public Optional<String> refute(double[] drift, double tolerance) {
                return dual.refute(drift, tolerance);
            }
        };
        this.sum = new FiniteSum(
                new FiniteSum.Data(blocks, rows, problem.scales()),
                loss,
                new Penalty(problem.softness(), new double[columns], problem.readings()),
                certifier,
                dual.start(),
                dual.meter());
    }

    FiniteSum sum() {
        return sum;
    }

    @Override
    public void close() {
        blocks.close();
    }

    /** A row that gives weight · loss(scale · t, label) = ψ(x(t)) for a pair with prior g. */
    private record Term(double scale, double label, double weight) {
        static Term of(PairCost cost, double g) {
            return switch (cost) {
                case ENTROPY -> new Term(1, 0, g);
                case CHI_SQUARE -> new Term(0.5, -1, g);
                case SQUARE -> new Term(1 / g, -1, g * g / 2);
                case SIGNED_SQUARE -> new Term(1, -g, 1);
            };
        }
    }

    private static Block block(PairShard shard, SlotProblem problem) {
        int[] positions = problem.positions();
        SparseRows.Builder rows = new SparseRows.Builder();
        DoubleStream.Builder labels = DoubleStream.builder();
        DoubleStream.Builder weights = DoubleStream.builder();
        PriceResponse open = new PriceResponse(shard, problem.model(), problem.fixedPrices());
        for (int k = 0; k < shard.destinations(); k++) {
            open.moveTo(k);
            SparseRows routes = shard.columns(k);
            for (int origin = 0; origin < routes.rows(); origin++) {
                if (open.demands[origin] > 0) {
                    Term term = Term.of(problem.model().cost(), open.prior[origin]);
                    for (int e = routes.start(origin); e < routes.start(origin + 1); e++) {
                        if (positions[routes.columns()[e]] >= 0) {
                            rows.add(
                                    positions[routes.columns()[e]],
                                    open.dispersion(origin) * term.scale * routes.values()[e]);
                        }
                    }
                    rows.endRow();
                    labels.add(term.label);
                    weights.add(term.weight / open.dispersion(origin));
                }
            }
        }
        return new Block(
                shard.routes(0).destination(),
                rows.build(),
                labels.build().toArray(),
                weights.build().toArray());
    }
}
