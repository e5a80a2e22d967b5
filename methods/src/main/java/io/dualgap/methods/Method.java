package io.dualgap.methods;

/**
 * A method is a state and a step. Limits, termination and the trace belong to {@link SolveLoop}.
 *
 * @param <P> the oracles that the method needs
 */
@Internal
public interface Method<P extends Problem> {
    /** Evaluates the problem's starting point. */
    Run start(P problem);

    /** A method's state on one problem. */
    interface Run extends AutoCloseable {
        Iterate current();

        /** Moves to the next iterate, or returns false if the method can make no further progress. */
        boolean step();

        /** Frees what the method keeps on the shards. */
        @Override
        default void close() {}
    }
}
