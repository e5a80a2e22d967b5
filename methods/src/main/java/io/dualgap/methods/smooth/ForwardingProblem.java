package io.dualgap.methods.smooth;

import io.dualgap.methods.AbstractProblem;
import io.dualgap.methods.prox.Geometry;
import io.dualgap.methods.prox.ProxTerm;

/** A problem that is another but for its start, and for what a subclass changes. */
public class ForwardingProblem extends AbstractProblem implements SmoothProblem {
    private final SmoothProblem base;

    public ForwardingProblem(SmoothProblem base, double[] start) {
        super(start, base.meter());
        this.base = base;
    }

    @Override
    public Evaluation evaluate(double[] point) {
        return base.evaluate(point);
    }

    @Override
    public double[] scales() {
        return base.scales();
    }

    @Override
    public ProxTerm term() {
        return base.term();
    }

    @Override
    public Geometry geometryAt(double[] centre) {
        return base.geometryAt(centre);
    }

    @Override
    public Constants constants() {
        return base.constants();
    }

    @Override
    public Evaluation tightened(Evaluation at, Cut cut) {
        return base.tightened(at, cut);
    }
}
