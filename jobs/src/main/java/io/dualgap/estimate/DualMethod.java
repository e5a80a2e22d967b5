package io.dualgap.estimate;

import io.dualgap.SolveSettings;
import io.dualgap.io.Choices;
import io.dualgap.methods.Method;
import io.dualgap.methods.dual.FastGradient;
import io.dualgap.methods.smooth.Lbfgs;
import io.dualgap.methods.smooth.Newton;
import io.dualgap.network.Shape;

/** The methods that {@code estimate} can run on its dual. */
enum DualMethod {
    NEWTON,
    LBFGS,
    FAST_GRADIENT;

    /** Up to this many rows, factoring the Hessian costs less than the passes that it saves. */
    private static final int MAX_ROWS_FOR_NEWTON = 500;

    static DualMethod named(String name, Shape shape) {
        if (name.equals(SolveSettings.AUTO)) {
            return shape.rows() <= MAX_ROWS_FOR_NEWTON ? NEWTON : LBFGS;
        }
        return Choices.of("--method", name, values());
    }

    Method<? super LinkLoadDual> create() {
        return switch (this) {
            case NEWTON -> new Newton();
            case LBFGS -> new Lbfgs();
            case FAST_GRADIENT -> new FastGradient();
        };
    }
}
