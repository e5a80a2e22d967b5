package io.dualgap.methods.sparse;

import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.Box;
import io.dualgap.methods.shard.Seeds;
import java.util.OptionalLong;
import java.util.SplittableRandom;

/**
 * Mirror descent on ‖Ax − b‖∞ (arXiv:1602.01124, appendix): step against the row with the worst residual, by ε / M²
 * times it. After M²R² / ε² steps the mean point is within ε of optimal. The plain form moves along the whole row, with
 * M its 2-norm. The randomised form moves one coordinate, drawn by its entry's size, with M the 1-norm; its step reads
 * one column, not all that the row meets. The rows chosen, counted, are the multipliers. ε halves when progress stops.
 */
public final class ResidualMirror implements SparseSteps {
    private final SparseRows rows;
    private final SparseRows columns;
    private final Box bounds;
    private final boolean randomised;
    private final SplittableRandom random;
    private final double[] x;
    private final double[] residual;
    private final double[] b;
    private final KineticTournament worst;
    private RunningMean mean;
    private double[] picks;
    private double[] multipliers;
    private double epsilon;
    private double lastValue = Double.POSITIVE_INFINITY;
    private long entries;

    /** With a seed it is the randomised form. */
    public ResidualMirror(SparseRows rows, double[] b, Box bounds, double[] start, OptionalLong seed) {
        this.rows = rows;
        this.columns = rows.transposed(start.length);
        this.b = b;
        this.bounds = bounds;
        this.randomised = seed.isPresent();
        this.random = Seeds.random(seed.orElse(0));
        this.x = start.clone();
        this.residual = Vectors.of(b.length, k -> rows.dot(k, start) - b[k]);
        this.worst = new KineticTournament(Vectors.of(b.length, k -> Math.abs(residual[k])));
        this.mean = new RunningMean(x.length);
        this.picks = new double[b.length];
        this.multipliers = picks;
        this.epsilon = worst.best() / 4;
    }

    @Override
    public void step() {
        int k = worst.winner();
        double sign = Math.signum(residual[k]);
        double size = 0;
        for (int entry = rows.start(k); entry < rows.start(k + 1); entry++, entries++) {
            size += randomised ? Math.abs(rows.values()[entry]) : rows.values()[entry] * rows.values()[entry];
        }
        double length = size == 0 ? 1 : epsilon / (randomised ? size * size : size);
        picks[k] += sign * length;
        mean.count(length);
        if (randomised) {
            moveOneCoordinate(k, -sign * length, size);
        } else {
            for (int entry = rows.start(k); entry < rows.start(k + 1); entry++) {
                move(rows.columns()[entry], -sign * length * rows.values()[entry]);
            }
        }
    }

    private void moveOneCoordinate(int k, double step, double size) {
        double ticket = random.nextDouble() * size;
        for (int entry = rows.start(k); entry < rows.start(k + 1) && ticket >= 0; entry++) {
            ticket -= Math.abs(rows.values()[entry]);
            if (ticket < 0) {
                move(rows.columns()[entry], step * (Math.signum(rows.values()[entry]) * size));
            }
        }
    }

    private void move(int j, double wanted) {
        double distance = bounds.clip(j, x[j] + wanted) - x[j];
        x[j] += distance;
        mean.moved(j, distance);
        for (int entry = columns.start(j); entry < columns.start(j + 1); entry++, entries++) {
            int k = columns.columns()[entry];
            residual[k] += distance * columns.values()[entry];
            worst.set(k, Math.abs(residual[k]));
        }
    }

    @Override
    public double[] review() {
        double[] point = bounds.prox(mean.mean(x), 1);
        double value = Vectors.max(Vectors.of(b.length, k -> Math.abs(rows.dot(k, point) - b[k])));
        epsilon = Math.min(value / 4, value < lastValue ? epsilon : epsilon / 2);
        lastValue = value;
        multipliers = Vectors.times(1 / Math.max(Double.MIN_NORMAL, Vectors.norm(picks, 1)), picks);
        picks = new double[b.length];
        mean = new RunningMean(x.length);
        return point;
    }

    /** As of the last review: signed shares of the rows, whose sizes sum to 1. */
    public double[] multipliers() {
        return multipliers;
    }

    @Override
    public long touched() {
        return entries + worst.touched;
    }
}
