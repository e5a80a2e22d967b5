package io.dualgap.methods;

/** A problem that is given its start and its meter. */
@Internal
public abstract class AbstractProblem implements Problem {
    protected final double[] start;
    protected final Meter meter;

    protected AbstractProblem(double[] start, Meter meter) {
        this.start = start;
        this.meter = meter;
    }

    @Override
    public final double[] start() {
        return start;
    }

    @Override
    public final Meter meter() {
        return meter;
    }
}
