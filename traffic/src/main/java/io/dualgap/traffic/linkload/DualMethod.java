package io.dualgap.traffic.linkload;

import io.dualgap.methods.Profile;
import io.dualgap.methods.Trait;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.pairs.PairShard;

/** Which methods apply to an estimate's dual, and which is fastest. */
public final class DualMethod {
    /** All that some estimate offers. */
    public static final Profile<?> OFFERS = Profile.of(
            LinkLoadDual.class,
            Trait.QUADRATIC,
            Trait.MATRIX,
            Trait.HESSIAN,
            Trait.FEW_VARIABLES,
            Trait.SUMMANDS,
            Trait.COORDINATES,
            Trait.DUAL_COORDINATES,
            Trait.ONE_TASK);

    /** Up to this many rows, factoring the Hessian costs less than the passes that it saves. */
    private static final int MAX_ROWS_FOR_NEWTON = 500;

    /** Within these limits ADMM was seen to save about an eighth of L-BFGS's rounds: see docs/benchmarks.md. */
    private static final int MIN_ROWS_FOR_ADMM = 4500;

    private static final int MAX_SHARDS_FOR_ADMM = 4;

    /** What ADMM's local work costs for each round that it saves: at least, and by the pairs in a shard. */
    private static final double ADMM_SECONDS = 0.15;

    private static final double ADMM_SECONDS_FOR_A_PAIR = 6e-7;

    private DualMethod() {}

    public static String fastest(RoutingShape shape) {
        return shape.rows() <= MAX_ROWS_FOR_NEWTON ? "newton" : "lbfgs";
    }

    /** The same for a slot that is solved in rounds, each of which costs these seconds beside its work. */
    public static String fastest(RoutingShape shape, int shards, double roundSeconds) {
        double pairsInShard = (double) shape.nodes() * shape.nodes() / shards;
        boolean savesRounds = shape.rows() >= MIN_ROWS_FOR_ADMM && shards <= MAX_SHARDS_FOR_ADMM;
        boolean dear = roundSeconds > ADMM_SECONDS + ADMM_SECONDS_FOR_A_PAIR * pairsInShard;
        return savesRounds && dear ? "admm" : fastest(shape);
    }

    /**
     * The number of prices depends on which readings there are, so the traits are those of the most that there can be.
     */
    public static Profile<?> profile(RoutingShape shape, Criterion criterion, boolean signed) {
        boolean squares = criterion == Criterion.CHI_SQUARE || criterion == Criterion.LEAST_SQUARES;
        return Profile.of(LinkLoadDual.class, Trait.SUMMANDS, Trait.ONE_TASK)
                .sized(shape.rows())
                .with(Trait.TWO_VARIABLES, false)
                .with(Trait.ONE_VARIABLE, false)
                .with(Trait.QUADRATIC, signed)
                .with(Trait.COORDINATES, squares)
                .with(Trait.DUAL_COORDINATES, squares)
                .with(Trait.HESSIAN, shape.rows() <= PairShard.MAX_DENSE_ROWS);
    }
}
