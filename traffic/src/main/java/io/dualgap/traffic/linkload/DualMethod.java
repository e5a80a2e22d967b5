package io.dualgap.traffic.linkload;

import io.dualgap.methods.Profile;
import io.dualgap.methods.Trait;
import io.dualgap.methods.finitesum.FiniteSum;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.pairs.PairShard;
import java.util.List;

/** Which methods apply to an estimate's dual, and which is fastest. */
public final class DualMethod {
    /** All that some estimate offers, as a dual and as a sum over pairs. */
    public static final List<Profile<?>> OFFERS = List.of(
            Profile.of(LinkLoadDual.class, Trait.QUADRATIC, Trait.MATRIX, Trait.HESSIAN, Trait.FEW_VARIABLES),
            Profile.of(FiniteSum.class));

    /** Up to this many rows, factoring the Hessian costs less than the passes that it saves. */
    private static final int MAX_ROWS_FOR_NEWTON = 500;

    private DualMethod() {}

    public static String fastest(RoutingShape shape) {
        return shape.rows() <= MAX_ROWS_FOR_NEWTON ? "newton" : "lbfgs";
    }

    /**
     * The number of prices depends on which readings there are, so the traits are those of the most that there can be.
     */
    public static Profile<?>[] forms(RoutingShape shape, Criterion criterion, boolean signed) {
        Profile<?> dual = Profile.of(LinkLoadDual.class)
                .sized(shape.rows())
                .with(Trait.TWO_VARIABLES, false)
                .with(Trait.ONE_VARIABLE, false)
                .with(Trait.QUADRATIC, signed)
                .with(Trait.HESSIAN, shape.rows() <= PairShard.MAX_DENSE_ROWS);
        return criterion == Criterion.SIMPLEX_ENTROPY
                ? new Profile<?>[] {dual}
                : new Profile<?>[] {dual, Profile.of(FiniteSum.class)};
    }
}
