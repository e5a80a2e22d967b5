package io.dualgap.methods.localupdate;

import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.split.LocalWork;
import io.dualgap.methods.split.Part;
import io.dualgap.methods.split.Split;
import io.dualgap.methods.split.SplitTuning;
import java.io.Serializable;

/** A run whose shards descend from an anchor, and keep nothing between rounds. */
abstract class AnchoredRun<E extends Serializable> extends SplitRun<E> {
    Anchor anchor;

    /** An evaluation, and what the shards need to descend from it. */
    record Anchor(Evaluation evaluation, Part.Anchor sent) {}

    /** One shard's descent. */
    interface Descent extends Serializable {
        Part.Move on(Part<?> part, Part.Anchor anchor, LocalWork work);
    }

    AnchoredRun(Split<E> split, SplitTuning tuning) {
        super(split, tuning);
        this.anchor = split.survey().map(this::anchorOf).orElseGet(() -> anchorAt(split.origin()));
    }

    @Override
    final Evaluation latest() {
        return anchor.evaluation;
    }

    /** One round. */
    final Anchor anchorAt(double[] point) {
        split.meter().chargeRound(1);
        Part.Stiff<E> sums = split.parts().sum(point, Part::evaluateAsAnchor);
        return anchorOf(new Split.Survey(split.read(point, sums.sums()), sums.stiffness()));
    }

    private Anchor anchorOf(Split.Survey survey) {
        Evaluation at = survey.reading().evaluation();
        return new Anchor(
                at, new Part.Anchor(at.point(), survey.reading().lossGradient(), survey.stiffness(), split.penalty()));
    }

    /** One round: descends on every shard, and returns the average move. The same draw gives the same order. */
    final double[] averageMove(long draw, Descent descent) {
        split.meter().chargeRound(0);
        SplitTuning own = tuning;

        Part.Move move =
                split.parts().sum(anchor.sent, (part, sent) -> descent.on(part, sent, own.work(draw, part.index())));
        split.chargeVisits(move.visits());
        return move.share();
    }
}
