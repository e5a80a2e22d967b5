package io.dualgap.methods.blocksum;

import io.dualgap.methods.Meter;
import io.dualgap.methods.linalg.ValueAndGradient;
import io.dualgap.methods.shard.Resources;
import io.dualgap.methods.shard.Shards;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.split.Part;
import io.dualgap.methods.split.Penalty;
import io.dualgap.methods.split.Split;
import java.util.Optional;

/** A sum of {@link Blocks}, in a frame in which each shard's curvature is nearly diagonal. */
public final class BlockSplit implements Split<ValueAndGradient> {
    private final Shards<Part<ValueAndGradient>> parts;
    private final Frame frame;
    private final Whole whole;
    private final Resources kept;
    private final long summands;
    private final Survey survey;
    private final Penalty penalty;

    /** The problem that the blocks add up to. */
    public interface Whole {
        Meter meter();

        /** Adds the penalty to the blocks' sum at a point in the problem's own coordinates, and certifies it. */
        Evaluation read(double[] x, ValueAndGradient sum);

        /** The point without any variable that only the blocks have. */
        default double[] point(double[] x) {
            return x;
        }
    }

    /**
     * Where runs start.
     *
     * @param point in the frame
     * @param sum of the blocks there, in the problem's own coordinates
     * @param stiffness the sum of the parts'
     */
    public record Origin(double[] point, ValueAndGradient sum, double[] stiffness, long blocks) {}

    /**
     * @param penalty in the frame, with no L2 term
     * @param kept what the parts need on the executors, which is closed with this
     */
    public BlockSplit(
            Shards<Part<ValueAndGradient>> parts,
            Frame frame,
            Origin origin,
            Penalty penalty,
            Whole whole,
            Resources kept) {
        this.parts = parts;
        this.frame = frame;
        this.penalty = penalty;
        this.summands = origin.blocks;
        this.whole = whole;
        this.kept = kept;
        this.survey = new Survey(read(origin.point, origin.sum), origin.stiffness);
    }

    @Override
    public Shards<Part<ValueAndGradient>> parts() {
        return parts;
    }

    @Override
    public Meter meter() {
        return whole.meter();
    }

    @Override
    public double[] origin() {
        return survey.reading().evaluation().point();
    }

    @Override
    public Optional<Survey> survey() {
        return Optional.of(survey);
    }

    @Override
    public Penalty penalty() {
        return penalty;
    }

    @Override
    public Reading read(double[] point, ValueAndGradient sums) {
        Evaluation at = whole.read(frame.original(point), sums);
        double[] gradient = frame.basis().pullBack(sums.gradient());
        return new Reading(new Evaluation(point, at.value(), gradient, at.certificate()), gradient);
    }

    @Override
    public long summands() {
        return summands;
    }

    @Override
    public long duals(boolean merged) {
        return (merged ? parts.count() : summands) * origin().length;
    }

    @Override
    public double[] original(double[] point) {
        return whole.point(frame.original(point));
    }

    @Override
    public void close() {
        kept.close();
    }
}
