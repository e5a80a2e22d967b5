package io.dualgap.generate;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.route.RoutedTraffic;
import io.dualgap.traffic.graph.Demands;
import java.time.Duration;
import java.util.SplittableRandom;

/**
 * Traffic in Mbit/s: gravity between nodes of lognormal size, times a lasting lognormal factor for each pair, a daily
 * cycle in each origin's own time zone, and in each slot what its {@link TrafficFamily} adds. Any column comes from the
 * seed alone.
 */
final class RandomDemand implements RoutedTraffic.DemandSource {
    static final Duration SLOT = Duration.ofMinutes(15);

    private static final double SLOTS_A_DAY = 96;
    private static final double MEDIAN_INGRESS = 1000;
    private static final double DAILY_SWING = 0.45;
    private static final double TIME_ZONES_IN_DAYS = 0.2;
    private static final double SLOT_NOISE = 0.1;
    private static final double STEADY_NOISE = 0.02;
    private static final double SHARE_OF_JUMPY = 0.06;
    private static final double CHANCE_OF_BURST = 0.3;
    private static final double MEDIAN_COUNT = 3;
    private static final double SLOTS_OF_DRIFT = 200;

    private final NetworkRecipe recipe;
    private final double[] sending;
    private final double[] receiving;
    private final double[] phases;

    RandomDemand(NetworkRecipe recipe) {
        this.recipe = recipe;
        this.sending = new double[recipe.nodes()];
        this.receiving = new double[recipe.nodes()];
        this.phases = new double[recipe.nodes()];
        SplittableRandom random = Seeds.random(recipe.seed(), 0);
        for (int node = 0; node < recipe.nodes(); node++) {
            double size = random.nextGaussian();
            sending[node] = MEDIAN_INGRESS * Math.exp(size + 0.3 * random.nextGaussian());
            receiving[node] = Math.exp(size + 0.3 * random.nextGaussian());
            phases[node] = TIME_ZONES_IN_DAYS * random.nextDouble();
        }
        Vectors.scale(receiving, 1 / Vectors.sum(receiving));
    }

    @Override
    public Demands demands(int slot, int destination) {
        SplittableRandom lasting = Seeds.random(recipe.seed(), 1, destination);
        SplittableRandom passing = Seeds.random(recipe.seed(), 2, destination, slot);
        double sigma = recipe.sigma();
        double[] byOrigin = new double[recipe.nodes()];
        for (int origin = 0; origin < byOrigin.length; origin++) {
            double departure = sigma * lasting.nextGaussian() - sigma * sigma / 2;
            double gravity = sending[origin] * receiving[destination];
            byOrigin[origin] = recipe.slots() == 1
                    ? gravity * Math.exp(departure)
                    : varied(gravity, departure, new Moment(slot, origin, destination), passing);
        }
        return new Demands(slot, destination, byOrigin);
    }

    private record Moment(int slot, int origin, int destination) {}

    private double varied(double gravity, double departure, Moment at, SplittableRandom passing) {
        double cycled =
                gravity * (1 - DAILY_SWING * Math.cos(2 * Math.PI * (at.slot / SLOTS_A_DAY - phases[at.origin])));
        double noise = passing.nextGaussian();
        if (recipe.family() == TrafficFamily.PROPORTIONAL) {
            return cycled * Math.exp(departure + SLOT_NOISE * noise);
        }
        double level = cycled * Math.exp(departure);
        double steady = level * Math.exp(STEADY_NOISE * noise);
        double typical = MEDIAN_INGRESS / recipe.nodes() / Math.E;
        SplittableRandom own = Seeds.random(recipe.seed(), 3, at.origin, at.destination);
        return switch (recipe.family()) {
            case SWINGING ->
                steady
                        * Math.exp(0.8
                                * Math.sin(2
                                        * Math.PI
                                        * (3 * at.slot / SLOTS_A_DAY
                                                + (phases[at.origin] - phases[at.destination] / 2)
                                                        / TIME_ZONES_IN_DAYS)));
            case ADDITIVE -> Math.max(0, level + SLOT_NOISE * typical * noise);
            case JUMPY ->
                steady
                        + (own.nextDouble() < SHARE_OF_JUMPY && passing.nextDouble() < CHANCE_OF_BURST
                                ? (level + typical) * passing.nextExponential()
                                : 0);
            case UNEVEN -> level * Math.exp(Math.min(0.6, 2 * STEADY_NOISE * Math.exp(own.nextGaussian())) * noise);
            case COUNTS -> typical / MEDIAN_COUNT * count(level / typical * MEDIAN_COUNT, passing);
            default ->
                steady
                        * Math.exp(
                                own.nextGaussian() * Math.sin(Math.PI * (at.slot / SLOTS_OF_DRIFT + own.nextDouble())));
        };
    }

    /** A Poisson count: the arrivals in this time, or for a long one their normal limit. */
    private static double count(double mean, SplittableRandom random) {
        if (mean > 50) {
            return Math.max(0, Math.rint(mean + Math.sqrt(mean) * random.nextGaussian()));
        }
        int arrivals = 0;
        for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
            arrivals++;
        }
        return arrivals;
    }
}
