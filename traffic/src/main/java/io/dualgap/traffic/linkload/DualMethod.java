package io.dualgap.traffic.linkload;

import io.dualgap.SolveSettings;
import io.dualgap.methods.Trait;
import io.dualgap.methods.catalogue.Listing;
import io.dualgap.methods.catalogue.Methods;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.pairs.PairShard;
import java.util.Map;
import java.util.Set;

/** Which methods apply to an estimate's dual, and which is fastest. */
public final class DualMethod {
    /** All that some estimate offers. */
    public static final Set<Trait> OFFERS =
            Set.of(Trait.ROWS, Trait.DUAL, Trait.QUADRATIC, Trait.MATRIX, Trait.HESSIAN, Trait.FEW_VARIABLES);

    /** Up to this many rows, factoring the Hessian costs less than the passes that it saves. */
    private static final int MAX_ROWS_FOR_NEWTON = 500;

    private DualMethod() {}

    static String fastest(RoutingShape shape) {
        return shape.rows() <= MAX_ROWS_FOR_NEWTON ? "newton" : "lbfgs";
    }

    /**
     * The number of prices depends on which readings there are, so the traits are those of the most that there can be.
     */
    public static Listing named(String name, RoutingShape shape, Criterion criterion, boolean signed) {
        Set<Trait> traits = Trait.ofSize(shape.rows());
        traits.addAll(Trait.those(Map.of(
                Trait.DUAL,
                true,
                Trait.ROWS,
                criterion != Criterion.SIMPLEX_ENTROPY,
                Trait.QUADRATIC,
                signed,
                Trait.HESSIAN,
                shape.rows() <= PairShard.MAX_DENSE_ROWS)));
        traits.retainAll(OFFERS);
        return Methods.choose(name.equals(SolveSettings.AUTO) ? fastest(shape) : name, traits);
    }
}
