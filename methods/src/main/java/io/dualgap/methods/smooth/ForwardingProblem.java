package io.dualgap.methods.smooth;

import io.dualgap.methods.Meter;
import io.dualgap.methods.linalg.L1Norm;
import io.dualgap.methods.prox.Geometry;
import io.dualgap.methods.prox.ProxTerm;

/** A problem that is another but for what a subclass changes. */
public abstract class ForwardingProblem implements SmoothProblem {
    private final SmoothProblem base;

    protected ForwardingProblem(SmoothProblem base) {
        this.base = base;
    }

    @Override
    public double[] start() {
        return base.start();
    }

    @Override
    public Meter meter() {
        return base.meter();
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
    public L1Norm l1() {
        return base.l1();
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
