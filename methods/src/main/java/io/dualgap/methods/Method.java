package io.dualgap.methods;

import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * A method is a state and a step. Limits, termination and the trace belong to {@link SolveLoop}.
 *
 * @param <P> the oracles that the method needs
 */
@Internal
public interface Method<P extends Problem> {
    /** Evaluates the problem's starting point. */
    Run start(P problem);

    /** A run from its two parts. */
    static Run run(Supplier<Iterate> current, BooleanSupplier step) {
        return new Run() {
            @Override
            public Iterate current() {
                return current.get();
            }

            @Override
            public boolean step() {
                return step.getAsBoolean();
            }
        };
    }

    /** A run whose start and steps are all the same work. */
    static Run repeating(Supplier<Iterate> next, Runnable onClose) {
        return new AbstractRun<>(next.get()) {

            @Override
            public boolean step() {
                current = next.get();
                return true;
            }

            @Override
            public void close() {
                onClose.run();
            }
        };
    }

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
