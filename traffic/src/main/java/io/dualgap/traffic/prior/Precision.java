package io.dualgap.traffic.prior;

import io.dualgap.methods.shard.Shards;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.screening.Screening;
import java.io.Serializable;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;

/**
 * The weighting M ≈ Σ⁻¹ of a {@link VarianceFit}, and the expectation aᵀ M Σ M a that goes with it.
 *
 * @param <T> what the driver needs to know of A diag(v) Aᵀ, summed over the shards
 */
interface Precision<T extends Serializable> extends Serializable {
    /** The most rows for which Σ is formed and inverted. */
    int MAX_DENSE_ROWS = 300;

    static Precision<?> of(Fluctuations.Setting setting) {
        int rows = setting.topology().get().shape().rows();
        // Exact readings are given a little noise all the same, which keeps Σ regular, but they will not show it.
        boolean noisy = setting.noise() > Screening.LEAST_NOISE;
        return rows <= MAX_DENSE_ROWS
                ? new DensePrecision(rows, noisy)
                : new SampledPrecision(setting.topology(), setting.seed(), noisy);
    }

    /**
     * The weighting for one step.
     *
     * @param inverse M, over the rows in use
     * @param distance the expectation of dᵀ M d
     */
    record Weights(UnaryOperator<double[]> inverse, double distance, ExpectedSquares expected) {}

    /** Gives aᵀ M Σ M a for the pairs to a shard's k-th destination. */
    interface ExpectedSquares extends Shards.View<PairShard, IntFunction<double[]>> {}

    T moments(PairShard shard, double[][] variances, long step);

    /** The diagonal of A diag(v) Aᵀ. */
    double[] rowVariances(T moments);

    Weights weights(T moments, int[] rows, double[] noise, long step);

    /** The passes that a step costs beside one for each sample. */
    int passes();
}
