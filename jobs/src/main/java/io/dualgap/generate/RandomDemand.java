package io.dualgap.generate;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.route.RoutedTraffic;
import io.dualgap.traffic.graph.Demands;
import java.time.Duration;
import java.util.SplittableRandom;

/**
 * Traffic in Mbit/s: gravity between nodes of lognormal size, times a lasting lognormal factor for each pair, a daily
 * cycle in each origin's own time zone, and a little noise in each slot. Any column comes from the seed alone.
 */
final class RandomDemand implements RoutedTraffic.DemandSource {
    static final Duration SLOT = Duration.ofMinutes(15);

    private static final double SLOTS_A_DAY = 96;
    private static final double MEDIAN_INGRESS = 1000;
    private static final double DAILY_SWING = 0.45;
    private static final double TIME_ZONES_IN_DAYS = 0.2;
    private static final double SLOT_NOISE = 0.1;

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
            double cycle = 1;
            if (recipe.slots() > 1) {
                departure += SLOT_NOISE * passing.nextGaussian();
                cycle -= DAILY_SWING * Math.cos(2 * Math.PI * (slot / SLOTS_A_DAY - phases[origin]));
            }
            byOrigin[origin] = sending[origin] * receiving[destination] * cycle * Math.exp(departure);
        }
        return new Demands(slot, destination, byOrigin);
    }
}
