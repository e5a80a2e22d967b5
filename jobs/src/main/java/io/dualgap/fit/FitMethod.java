package io.dualgap.fit;

import io.dualgap.InputException;
import io.dualgap.SolveSettings;
import io.dualgap.io.Choices;
import io.dualgap.methods.Method;
import io.dualgap.methods.finitesum.FiniteSum;
import io.dualgap.methods.finitesum.LocalMethod;
import io.dualgap.methods.smooth.Lbfgs;
import io.dualgap.methods.smooth.Newton;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;

/** The methods that {@code fit} can run, and where each applies. */
enum FitMethod {
    NEWTON,
    LBFGS,
    SGD,
    SAGA,
    ADMM,
    DCA;

    /** Products that a Hessian may cost and still be no dearer than the rounds that it saves. */
    private static final double CHEAP_HESSIAN = 1e8;

    private static final int FEW_COLUMNS = 300;

    /** Refuses a pairing that the settings alone rule out, before any data is read. */
    static void checkEarly(String name, Objective objective) {
        InputException.require(
                objective.loss() != Loss.HINGE || objective.isPenalised(),
                "hinge has no certificate without a penalty; give --l2 or --l1");
        if (!name.equals(SolveSettings.AUTO)) {
            Choices.of("--method", name, values()).check(objective, 0);
        }
    }

    static FitMethod choose(String name, Objective objective, Census census, int columns) {
        if (!name.equals(SolveSettings.AUTO)) {
            return Choices.of("--method", name, values()).check(objective, columns);
        }
        if (objective.loss() == Loss.HINGE) {
            return columns <= FEW_COLUMNS ? ADMM : DCA;
        }
        // L-BFGS needs fewer Hessians than Newton, but cannot use them with an L1 term, and a quadratic needs only two.
        boolean keen = objective.l1() > 0 || !objective.isPenalised() || objective.loss() == Loss.SQUARED;
        boolean worthIt = columns <= (keen ? FiniteSum.MAX_HESSIAN_COLUMNS : 2 * FEW_COLUMNS)
                && census.squaredEntries() / 2 <= CHEAP_HESSIAN + (keen ? 150.0 : 10.0) * census.entries();
        return worthIt && objective.loss() != Loss.MULTINOMIAL ? NEWTON : LBFGS;
    }

    private FitMethod check(Objective objective, int columns) {
        Optional<String> obstacle = obstacle(objective, columns);
        if (obstacle.isPresent()) {
            String others = Arrays.stream(values())
                    .filter(method -> method.obstacle(objective, columns).isEmpty())
                    .map(Choices::label)
                    .collect(Collectors.joining(", "));
            throw new InputException(Choices.label(this) + " " + obstacle.get() + "; use one of " + others);
        }
        return this;
    }

    private Optional<String> obstacle(Objective objective, int columns) {
        if (objective.loss() == Loss.HINGE && (this == NEWTON || this == LBFGS || this == SAGA)) {
            return Optional.of("needs a smooth loss, which hinge is not");
        }
        if (this == NEWTON
                && objective.l1() > 0
                && (objective.loss() == Loss.MULTINOMIAL || columns > FiniteSum.MAX_HESSIAN_COLUMNS)) {
            return Optional.of("takes --l1 only with one prediction a row and under " + FiniteSum.MAX_HESSIAN_COLUMNS
                    + " features");
        }
        return Optional.empty();
    }

    /** Whether shards work on their own between rounds, and so should resemble one another. */
    boolean worksLocally() {
        return this != NEWTON && this != LBFGS;
    }

    Method<? super FiniteSum> create(SolveSettings settings) {
        return switch (this) {
            case NEWTON -> Newton.undamped();
            case LBFGS -> new Lbfgs();
            default -> LocalMethod.valueOf(name()).create(settings.seed(), settings.sgd());
        };
    }
}
