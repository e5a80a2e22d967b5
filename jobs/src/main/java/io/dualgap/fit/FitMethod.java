package io.dualgap.fit;

import io.dualgap.InputException;
import io.dualgap.SolveSettings;
import io.dualgap.fit.design.ExampleSurvey;
import io.dualgap.methods.Internal;
import io.dualgap.methods.Trait;
import io.dualgap.methods.catalogue.Listing;
import io.dualgap.methods.catalogue.Methods;
import io.dualgap.methods.linalg.SymmetricMatrix;
import java.util.Map;
import java.util.Set;

/** Which methods apply to a fit, and which is fastest. */
@Internal
public final class FitMethod {
    /** All that some fit offers. */
    public static final Set<Trait> OFFERS =
            Set.of(Trait.ROWS, Trait.QUADRATIC, Trait.MATRIX, Trait.HESSIAN, Trait.FEW_VARIABLES, Trait.TWO_VARIABLES);

    /** Products that a Hessian may cost and still be no dearer than the rounds that it saves. */
    static final double CHEAP_HESSIAN = 1e8;

    private static final int FEW_COLUMNS = 300;

    private FitMethod() {}

    /** Refuses a pairing that the settings alone rule out, before any data is read. */
    static void checkEarly(String name, Objective objective) {
        InputException.require(
                objective.loss() != Loss.HINGE || objective.isPenalised(),
                "hinge has no certificate without a penalty; give --l2 or --l1");
        if (!name.equals(SolveSettings.AUTO)) {
            Methods.choose(name, traits(objective, 2, 1));
        }
    }

    static Listing choose(String name, Objective objective, ExampleSurvey census, int columns, int width) {
        return Methods.choose(
                name.equals(SolveSettings.AUTO) ? fastest(objective, census, columns, width) : name,
                traits(objective, columns, width));
    }

    private static String fastest(Objective objective, ExampleSurvey census, int columns, int width) {
        if (objective.loss() == Loss.HINGE) {
            return columns <= FEW_COLUMNS ? "admm" : "dca";
        }
        // L-BFGS needs fewer Hessians than Newton, but cannot use them with an L1 term, and a quadratic needs only two.
        boolean keen = objective.l1() > 0 || !objective.isPenalised() || objective.loss() == Loss.SQUARED;
        boolean worthIt = (long) columns * width <= (keen ? SymmetricMatrix.MAX_FORMED : 2 * FEW_COLUMNS)
                && hessianProducts(census, width) <= CHEAP_HESSIAN + (keen ? 150.0 : 10.0) * census.entries() * width;
        return worthIt && (width == 1 || objective.l1() == 0) ? "newton" : "lbfgs";
    }

    /** With several classes, each pair of them adds the outer product of a row twice as long. */
    static double hessianProducts(ExampleSurvey census, int width) {
        return census.squaredEntries() * (width == 1 ? 0.5 : width * (width - 1.0));
    }

    private static Set<Trait> traits(Objective objective, int columns, int width) {
        boolean hessian = objective.loss() != Loss.MULTINOMIAL && columns <= SymmetricMatrix.MAX_FORMED;
        Set<Trait> traits = Trait.ofSize((long) columns * width);
        traits.addAll(Trait.those(Map.of(
                Trait.ROWS,
                true,
                Trait.KINKS,
                objective.loss() == Loss.HINGE,
                Trait.L1,
                objective.l1() > 0,
                Trait.LARGE_L1,
                objective.l1() > 0 && !hessian,
                Trait.QUADRATIC,
                objective.loss() == Loss.SQUARED,
                Trait.HESSIAN,
                hessian)));
        return traits;
    }
}
