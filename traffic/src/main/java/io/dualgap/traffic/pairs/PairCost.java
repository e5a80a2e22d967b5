package io.dualgap.traffic.pairs;

import io.dualgap.methods.kernel.Exponential;

/**
 * The cost φ(x) of a demand x departing from its prior g. At price t the best response x maximises t·x − φ(x), and that
 * maximum is ψ(x) − ψ(g), for the potential ψ.
 */
public enum PairCost {
    /** x ln(x / g) − x + g. */
    ENTROPY,
    /** (x − g)² / g over x ≥ 0. */
    CHI_SQUARE,
    /** (x − g)² / 2 over x ≥ 0. */
    SQUARE,
    /** (x − g)² / 2 over all x. */
    SIGNED_SQUARE;

    /** The best response. A prior of zero marks a pair that can carry nothing. */
    double respond(double g, double t) {
        if (g == 0) {
            return 0;
        }
        return switch (this) {
            case ENTROPY -> g * Exponential.of(t);
            case CHI_SQUARE -> g * Math.max(0, 1 + t / 2);
            case SQUARE -> Math.max(0, g + t);
            case SIGNED_SQUARE -> g + t;
        };
    }

    /** The derivative of the response x by the price. */
    double curvature(double g, double x) {
        return switch (this) {
            case ENTROPY -> x;
            case CHI_SQUARE -> x > 0 ? g / 2 : 0;
            case SQUARE -> x > 0 ? 1 : 0;
            case SIGNED_SQUARE -> g > 0 ? 1 : 0;
        };
    }

    double potential(double g, double x) {
        return switch (this) {
            case ENTROPY -> x;
            case CHI_SQUARE -> g > 0 ? x * (x / g) : 0;
            case SQUARE, SIGNED_SQUARE -> x * x / 2;
        };
    }

    double cost(double g, double x) {
        return switch (this) {
            case ENTROPY -> x > 0 ? x * Math.log(x / g) - x + g : g;
            case CHI_SQUARE -> g > 0 ? (x - g) * ((x - g) / g) : 0;
            case SQUARE, SIGNED_SQUARE -> (x - g) * (x - g) / 2;
        };
    }
}
