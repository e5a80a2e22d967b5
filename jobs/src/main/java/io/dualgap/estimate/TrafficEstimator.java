package io.dualgap.estimate;

import io.dualgap.InputException;
import io.dualgap.SolveSettings;
import io.dualgap.network.Network;
import java.util.OptionalDouble;
import java.util.function.Consumer;

/**
 * Estimates the traffic between every pair of nodes from link loads. Immutable: each setter returns a changed copy.
 *
 * <pre>{@code
 * Estimate estimate = TrafficEstimator.on(Network.read(spark, "links.csv"))
 *     .model(Model.MMI)
 *     .estimate(Readings.of(loads).withTotals(totals));
 * }</pre>
 */
public final class TrafficEstimator {
    private final Network network;
    private final EstimateOptions options;

    private TrafficEstimator(Network network, EstimateOptions options) {
        this.network = network;
        this.options = options;
    }

    public static TrafficEstimator on(Network network) {
        return new TrafficEstimator(network, new EstimateOptions());
    }

    public TrafficEstimator model(Model choice) {
        return with(copy -> copy.model = choice);
    }

    public TrafficEstimator prior(Prior choice) {
        return with(copy -> copy.prior = choice);
    }

    /** A reading's relative standard error. Zero makes the readings constraints. By default it is measured. */
    public TrafficEstimator noise(double relativeError) {
        InputException.require(
                relativeError >= 0 && Double.isFinite(relativeError),
                "--noise must be 0 or more, not " + relativeError);
        return with(copy -> copy.noise = OptionalDouble.of(relativeError));
    }

    /** The weight L of the loads in {@link Model#LEAST_SQUARES} and {@link Model#SIMPLEX_ENTROPY}. */
    public TrafficEstimator loadWeight(double weight) {
        InputException.require(weight > 0 && Double.isFinite(weight), "--load-weight must be above 0, not " + weight);
        return with(copy -> copy.loadWeight = OptionalDouble.of(weight));
    }

    /** The weight μ of the prior in {@link Model#LEAST_SQUARES} and {@link Model#SIMPLEX_ENTROPY}. */
    public TrafficEstimator priorWeight(double weight) {
        InputException.require(weight > 0 && Double.isFinite(weight), "--prior-weight must be above 0, not " + weight);
        return with(copy -> copy.priorWeight = OptionalDouble.of(weight));
    }

    /** Whether traffic from a node to itself is estimated. It is by default, if there are totals to show it. */
    public TrafficEstimator selfPairs(boolean estimated) {
        return with(copy -> copy.selfPairs = estimated);
    }

    /** Lets {@link Model#LEAST_SQUARES} range over all real demands. */
    public TrafficEstimator allowNegative(boolean allowed) {
        return with(copy -> copy.allowNegative = allowed);
    }

    /** Also works out {@link Estimate#intervals()}. */
    public TrafficEstimator intervals(boolean wanted) {
        return with(copy -> copy.intervals = wanted);
    }

    public TrafficEstimator settings(SolveSettings choice) {
        return with(copy -> copy.settings = choice);
    }

    /**
     * Runs the estimate. Check its {@link Summary#status() status}: one that stopped short is returned, not thrown.
     *
     * @throws InputException if the readings, the prior or the settings cannot be used
     */
    public Estimate estimate(Readings readings) {
        return new EstimateJob(network, options).estimate(readings);
    }

    private TrafficEstimator with(Consumer<EstimateOptions> change) {
        return new TrafficEstimator(network, options.changed(change));
    }
}
