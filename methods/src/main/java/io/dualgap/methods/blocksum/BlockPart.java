package io.dualgap.methods.blocksum;

import io.dualgap.methods.SgdSettings;
import io.dualgap.methods.SplitSettings;
import io.dualgap.methods.linalg.ValueAndGradient;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.methods.split.LocalWork;
import io.dualgap.methods.split.Metric;
import io.dualgap.methods.split.Part;
import io.dualgap.methods.split.Summands;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;

/** A shard's {@link Blocks} as a part of their sum, in a frame. A summand is a group of consecutive blocks. */
public final class BlockPart implements Part<ValueAndGradient>, Summands {
    private static final int POWER_STEPS = 6;

    /** L-BFGS steps in one visit: to a whole shard, and to one of several summands. */
    private static final int STEPS_ON_SHARD = 8;

    private static final int STEPS_ON_SUMMAND = 2;

    private final Blocks blocks;
    private final Frame frame;
    private final double[] stiffness;
    private final Ranges groups;
    private int visits;

    /** @param stiffness the diagonal of the blocks' summed curvature in the frame, all positive */
    public BlockPart(Blocks blocks, Frame frame, double[] stiffness) {
        this(blocks, frame, stiffness, blocks.count());
    }

    private BlockPart(Blocks blocks, Frame frame, double[] stiffness, int summands) {
        this.blocks = blocks;
        this.frame = frame;
        this.stiffness = stiffness;
        this.groups = Ranges.even(blocks.count(), summands);
    }

    @Override
    public int index() {
        return blocks.index();
    }

    /** In the problem's own coordinates, which the certificate needs. */
    @Override
    public ValueAndGradient evaluate(double[] point) {
        return blocks.evaluate(0, blocks.count(), frame.original(point));
    }

    ValueAndGradient evaluate(int summand, double[] point) {
        visits += groups.end(summand) - groups.start(summand);
        ValueAndGradient at = blocks.evaluate(groups.start(summand), groups.end(summand), frame.original(point));
        return new ValueAndGradient(at.value(), frame.basis().pullBack(at.gradient()));
    }

    /** The blocks that local work has visited. */
    int visits() {
        return visits;
    }

    double[] stiffness() {
        return stiffness;
    }

    @Override
    public Stiff<ValueAndGradient> evaluateAsAnchor(double[] point) {
        return new Stiff<>(evaluate(point), stiffness);
    }

    @Override
    public Summands summands() {
        return this;
    }

    @Override
    public Part<ValueAndGradient> merged() {
        return new BlockPart(blocks, frame, stiffness, 1);
    }

    @Override
    public Curvature curvatureAt(double[] point, Optional<Curvature> last) {
        return new Curvature(Metric.diagonal(stiffness), new double[0]);
    }

    @Override
    public double[] reach(Metric metric) {
        return new double[0];
    }

    /** The exact step on one summand's dual is a proximal step on the summand, which a few L-BFGS steps take. */
    @Override
    public double ascend(double[] duals, double[] x, Metric metric, double[] reach, LocalWork work) {
        boolean plain = work.split().isPlain();
        int steps = steps(metric, work.split());
        int passes = count() == 1 ? 1 : work.split().localPasses().orElse(1);
        double[] scales = Vectors.plus(metric.entries(), 1.0 / count(), stiffness);
        for (int visit = 0; visit < passes * count(); visit++) {
            int summand = plain ? work.random().nextInt(count()) : visit % count();
            int first = summand * x.length;
            double[] move = new ProximalStep(
                            point -> evaluate(summand, point),
                            Arrays.copyOfRange(duals, first, first + x.length),
                            x,
                            metric.entries(),
                            scales)
                    .take(steps, !plain);
            for (int j = 0; j < x.length; j++) {
                x[j] += move[j];
                duals[first + j] -= metric.entries()[j] * move[j];
            }
        }
        return visits;
    }

    /** A lone summand's steps are the shard's passes. A weak metric leaves a harder problem, which takes more. */
    private int steps(Metric metric, SplitSettings settings) {
        if (count() == 1 && settings.localPasses().isPresent()) {
            return settings.localPasses().get();
        }
        double hardness = Math.sqrt(
                Math.max(1, Vectors.sum(Vectors.divide(stiffness, metric.entries())) / (2 * stiffness.length)));
        double steps = hardness * (count() == 1 ? STEPS_ON_SHARD : STEPS_ON_SUMMAND);
        return settings.isPlain() ? ProximalStep.EXACT_STEPS : (int) Math.min(ProximalStep.EXACT_STEPS, steps);
    }

    @Override
    public Move saga(Anchor anchor, double step, double damping, LocalWork work) {
        return new BlockDescent(this, anchor, work).saga(step, damping);
    }

    @Override
    public Move sgd(Anchor anchor, double step, LocalWork work) {
        return new BlockDescent(this, anchor, work).sgd(step);
    }

    @Override
    public int count() {
        return groups.count();
    }

    @Override
    public int slopeLength() {
        return stiffness.length;
    }

    @Override
    public void slope(int summand, double[] x, double[] slope) {
        System.arraycopy(evaluate(summand, x).gradient(), 0, slope, 0, slope.length);
    }

    @Override
    public void addImage(int summand, double factor, double[] slope, double[] target) {
        Vectors.addScaled(target, factor, slope);
    }

    /** By the power method on differences of gradients. */
    @Override
    public double smoothness(double[] near) {
        SplittableRandom random = Seeds.random(0, index());
        double greatest = 0;
        for (int summand = 0; summand < count(); summand++) {
            ValueAndGradient at = evaluate(summand, near);
            double length = Math.max(Vectors.probe(near), 1e-6 * Vectors.norm(at.gradient()) / Vectors.max(stiffness));
            double[] vector = Vectors.of(near.length, j -> random.nextGaussian());
            for (int step = 0; step < POWER_STEPS && Vectors.norm(vector) > 0; step++) {
                vector = Vectors.minus(
                        evaluate(summand, Vectors.plus(near, length / Vectors.norm(vector), vector))
                                .gradient(),
                        at.gradient());
                greatest = Math.max(greatest, Vectors.norm(vector) / length);
            }
        }
        return greatest;
    }

    /** A block is a mini-batch already. */
    @Override
    public int batch(SgdSettings settings) {
        return settings.batchOr(1);
    }
}
