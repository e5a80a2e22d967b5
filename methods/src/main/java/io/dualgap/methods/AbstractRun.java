package io.dualgap.methods;

/** A run that holds its latest iterate, so that a method has only its step to write. */
@Internal
public abstract class AbstractRun<I extends Iterate> implements Method.Run {
    protected I current;

    protected AbstractRun(I first) {
        this.current = first;
    }

    /** For a subclass whose own constructor finds the first iterate. */
    @SuppressWarnings("NullAway.Init")
    protected AbstractRun() {}

    @Override
    public Iterate current() {
        return current;
    }
}
