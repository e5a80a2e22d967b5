package io.dualgap.methods;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The choices within mini-batch SGD. None is needed: the defaults adapt. Immutable. */
public final class SgdSettings extends CopyOnWrite<SgdSettings> implements Serializable {
    private static final int USUAL_BATCH = 8;

    private @Nullable Integer batch;
    private double step = 1;
    private Schedule schedule = Schedule.AUTO;
    private Averaging averaging = Averaging.WEIGHTED;
    private double momentum = 0.5;
    private double clip = Double.POSITIVE_INFINITY;

    /** How the step changes from round to round. */
    public enum Schedule {
        /** Constant until the objective fails to fall. That move is then undone, and the step halved. */
        AUTO,
        CONSTANT,
        /** As 1 / √k. */
        SQRT,
        /** As 1 / k. */
        INVERSE
    }

    /** Which average of its iterates a shard reports. */
    public enum Averaging {
        NONE,
        UNIFORM,
        /** Weights that grow linearly. */
        WEIGHTED
    }

    private SgdSettings() {}

    public static SgdSettings defaults() {
        return new SgdSettings();
    }

    /** The number of rows whose gradients are taken at the same point. */
    public SgdSettings batch(int rows) {
        require(rows >= 1 && rows <= 1 << 20, "the batch must be from 1 to 1048576 rows");
        return with(copy -> copy.batch = rows);
    }

    public int batch() {
        return batchOr(USUAL_BATCH);
    }

    /** The batch, for summands that are so large that another number is usual. */
    @Internal
    public int batchOr(int usual) {
        return batch == null ? usual : batch;
    }

    /** The first step, as a multiple of the safe one that each shard works out from its rows. */
    public SgdSettings step(double multiple) {
        require(multiple > 0 && Double.isFinite(multiple), "the step must be above 0");
        return with(copy -> copy.step = multiple);
    }

    public double step() {
        return step;
    }

    public SgdSettings schedule(Schedule choice) {
        return with(copy -> copy.schedule = choice);
    }

    public Schedule schedule() {
        return schedule;
    }

    public SgdSettings averaging(Averaging choice) {
        return with(copy -> copy.averaging = choice);
    }

    public Averaging averaging() {
        return averaging;
    }

    /** The share of the last move between rounds that is added to the next. */
    public SgdSettings momentum(double share) {
        require(share >= 0 && share < 1, "the momentum must be at least 0 and below 1");
        return with(copy -> copy.momentum = share);
    }

    public double momentum() {
        return momentum;
    }

    /** The greatest norm of a row's gradient, as a multiple of the root mean square over the shard. */
    public SgdSettings clip(double multiple) {
        require(multiple > 0, "the clipping level must be above 0");
        return with(copy -> copy.clip = multiple);
    }

    public double clip() {
        return clip;
    }

    private static void require(boolean valid, String requirement) {
        if (!valid) {
            throw new IllegalArgumentException(requirement);
        }
    }
}
