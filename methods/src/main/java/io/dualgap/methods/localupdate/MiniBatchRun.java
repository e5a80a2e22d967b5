package io.dualgap.methods.localupdate;

import io.dualgap.methods.SgdSettings;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.ShardStates;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.split.Metric;
import io.dualgap.methods.split.Part;
import io.dualgap.methods.split.Split;
import io.dualgap.methods.split.SplitTuning;
import io.dualgap.methods.split.Summands;
import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;

/**
 * Mini-batch SGD and SAGA as the textbook has them, at one step a round. Each shard draws b of its n summands evenly,
 * with replacement, and the driver does
 *
 * <pre>
 * SGD:    x ← prox(x − γ Σₖ (n / b) Σᵢ ∇fᵢ(x))
 * SAGA:   x ← prox(x − γ (Σₖ (n / b) Σᵢ (∇fᵢ(x) − tᵢ) + Σ t)),   tᵢ ← ∇fᵢ(x)
 * </pre>
 *
 * <p>The table t stays on the shards, and begins as the gradients at the start. With L = Σₖ n max Lᵢ, the safe step is
 * 1 / 2L for SGD and 1 / 3L for SAGA. Every round also certifies its point, which costs a pass.
 */
final class MiniBatchRun<E extends Serializable> extends SplitRun<E> {
    private final boolean tabled;
    private final ShardStates<Part<E>, double[]> tables;
    private final StepSchedule schedule;
    private final double firstStep;
    private double[] tableSum;
    private double[] estimate;
    private Evaluation latest;

    /**
     * @param estimate of the gradient, less the table's sum
     * @param change in the table's sum
     */
    private record Reply<E extends Serializable>(
            E sums, double visits, double[] estimate, double[] change, double smoothness) implements Serializable {}

    private record Draw(SplitTuning tuning, boolean tabled, long number) implements Serializable {
        <E extends Serializable> ShardStates.Next<double[], Reply<E>> from(
                Part<E> part, Optional<double[]> last, double[] x) {
            Summands summands = part.summands();
            int count = summands.count();
            int length = summands.slopeLength();
            int batch = count == 0 ? 0 : summands.batch(tuning.sgd());
            double[] before = last.orElseGet(() -> tabled ? summands.slopes(x) : new double[0]);
            double[] table = before.clone();
            double[] estimate = new double[x.length];
            double[] change = tabled && last.isEmpty() ? summands.image(table, x.length) : new double[x.length];
            double[] slope = new double[length];
            SplittableRandom random = tuning.work(number, part.index()).random();
            for (int draw = 0; draw < batch; draw++) {
                int i = random.nextInt(count);
                summands.slope(i, x, slope);
                if (tabled) {
                    summands.addImage(i, (double) count / batch, lessEntry(slope, before, i), estimate);
                    summands.addImage(i, 1, lessEntry(slope, table, i), change);
                    System.arraycopy(slope, 0, table, i * length, length);
                } else {
                    summands.addImage(i, (double) count / batch, slope, estimate);
                }
            }
            double smoothness = last.isEmpty() ? count * summands.smoothness(x) : 0;
            return new ShardStates.Next<>(table, new Reply<>(part.evaluate(x), batch, estimate, change, smoothness));
        }

        private static double[] lessEntry(double[] slope, double[] table, int i) {
            return Vectors.of(slope.length, c -> slope[c] - table[i * slope.length + c]);
        }
    }

    /** @param tabled whether the method is SAGA */
    MiniBatchRun(Split<E> split, SplitTuning tuning, boolean tabled) {
        super(split, tuning);
        this.tabled = tabled;
        this.tables = split.parts().states();
        this.schedule = new StepSchedule(
                tabled ? SgdSettings.Schedule.CONSTANT : tuning.sgd().schedule());
        Reply<E> reply = round(split.origin());
        this.latest = split.read(split.origin(), reply.sums).evaluation();
        this.tableSum = reply.change;
        this.estimate = Vectors.plus(reply.estimate, 1, tableSum);
        double safe = reply.smoothness > 0 ? 1 / ((tabled ? 3 : 2) * reply.smoothness) : 1;
        this.firstStep = tuning.split().stepSize().orElse(tuning.sgd().step() * safe);
    }

    private Reply<E> round(double[] point) {
        split.meter().chargeRound(1);
        Draw draw = new Draw(tuning, tabled, split.meter().rounds());
        Reply<E> reply = tables.advance(point, draw::from);
        split.chargeVisits(reply.visits);
        return reply;
    }

    @Override
    boolean step() {
        Metric inverseStep =
                Metric.diagonal(Vectors.filled(split.penalty().columns(), 1 / (firstStep * schedule.next())));
        double[] point = inverseStep.prox(split.penalty(), estimate, latest.point());
        Reply<E> reply = round(point);
        latest = split.read(point, reply.sums).evaluation();
        estimate = Vectors.plus(reply.estimate, 1, tableSum);
        tableSum = Vectors.plus(tableSum, 1, reply.change);
        return true;
    }

    @Override
    Evaluation latest() {
        return latest;
    }

    @Override
    Map<String, Double> details() {
        return Map.of("step_size", firstStep * schedule.factor());
    }

    @Override
    public void close() {
        tables.close();
    }
}
