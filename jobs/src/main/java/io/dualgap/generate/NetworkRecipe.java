package io.dualgap.generate;

import io.dualgap.InputException;
import java.io.Serializable;

/**
 * What to generate.
 *
 * @param slots how many times; one makes a snapshot with no time column
 * @param degree the mean number of links out of a node
 * @param sigma the standard deviation of the logarithm of each pair's departure from gravity
 * @param unitWeights whether every weight is 1, which makes many paths tie
 */
public record NetworkRecipe(
        int nodes, int slots, double degree, double sigma, boolean unitWeights, TrafficFamily family, long seed)
        implements Serializable {
    private static final int MAX_NODES = 1_000_000;
    private static final int MAX_SLOTS = 1_000_000;

    public NetworkRecipe {
        InputException.require(nodes >= 2 && nodes <= MAX_NODES, "--nodes must be from 2 to " + MAX_NODES);
        InputException.require(slots >= 1 && slots <= MAX_SLOTS, "--slots must be from 1 to " + MAX_SLOTS);
        InputException.require(degree >= 2 && degree <= 100, "--degree must be from 2 to 100");
        InputException.require(sigma >= 0 && sigma <= 10, "--sigma must be from 0 to 10");
    }

    /** With traffic of the usual family. */
    public NetworkRecipe(int nodes, int slots, double degree, double sigma, boolean unitWeights, long seed) {
        this(nodes, slots, degree, sigma, unitWeights, TrafficFamily.PROPORTIONAL, seed);
    }

    /** Larger backbones are better connected: about 3 links a node at 12 nodes, 6.5 at 300, and 10.4 at 10,000. */
    public static double usualDegree(int nodes) {
        return Math.max(3, 2.6 * Math.log10(nodes));
    }
}
