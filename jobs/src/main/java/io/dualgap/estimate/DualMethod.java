package io.dualgap.estimate;

import io.dualgap.InputException;
import io.dualgap.SolveSettings;
import io.dualgap.io.Choices;
import io.dualgap.methods.Method;
import io.dualgap.methods.SgdSettings;
import io.dualgap.methods.dual.FastGradient;
import io.dualgap.methods.finitesum.FiniteSum;
import io.dualgap.methods.finitesum.LocalMethod;
import io.dualgap.methods.smooth.Lbfgs;
import io.dualgap.methods.smooth.Newton;
import io.dualgap.network.Shape;

/** The methods that {@code estimate} can run on its dual. */
enum DualMethod {
    NEWTON,
    LBFGS,
    FAST_GRADIENT,
    SGD,
    SAGA,
    ADMM,
    DCA;

    /** Up to this many rows, factoring the Hessian costs less than the passes that it saves. */
    private static final int MAX_ROWS_FOR_NEWTON = 500;

    static DualMethod named(String name, Shape shape, Model model) {
        if (name.equals(SolveSettings.AUTO)) {
            return shape.rows() <= MAX_ROWS_FOR_NEWTON ? NEWTON : LBFGS;
        }
        DualMethod method = Choices.of("--method", name, values());
        InputException.require(
                model != Model.SIMPLEX_ENTROPY || !method.needsFiniteSum(),
                name + " needs a sum over pairs, which simplex-entropy is not; use newton, lbfgs or fast-gradient");
        return method;
    }

    boolean needsFiniteSum() {
        return compareTo(SGD) >= 0;
    }

    Method<? super LinkLoadDual> onDual() {
        return switch (this) {
            case NEWTON -> new Newton();
            case LBFGS -> new Lbfgs();
            default -> new FastGradient();
        };
    }

    Method<FiniteSum> onFiniteSum(long seed, SgdSettings sgd) {
        return LocalMethod.valueOf(name()).create(seed, sgd);
    }
}
