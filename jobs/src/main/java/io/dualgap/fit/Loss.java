package io.dualgap.fit;

import io.dualgap.examples.ExampleBatch;
import io.dualgap.methods.Internal;
import io.dualgap.methods.loss.Hinge;
import io.dualgap.methods.loss.Huber;
import io.dualgap.methods.loss.Logistic;
import io.dualgap.methods.loss.Multinomial;
import io.dualgap.methods.loss.Poisson;
import io.dualgap.methods.loss.RowLoss;
import io.dualgap.methods.loss.SquaredHinge;

/** The loss of a prediction z = w · x + c. Of two labels the larger is positive: s = ±1. */
public enum Loss {
    /** ln(1 + e^(−sz)). */
    LOGISTIC,
    /** max(0, 1 − sz). */
    HINGE,
    /** max(0, 1 − sz)². */
    SQUARED_HINGE,
    /** (z − y)² / 2. */
    SQUARED,
    /** As {@link #SQUARED} while |z − y| is at most δ, and linear beyond. */
    HUBER,
    /** e^z − yz, for counts y. */
    POISSON,
    /** ln Σ e^z − z[y], with a prediction for each class. */
    MULTINOMIAL;

    boolean isBinary() {
        return this == LOGISTIC || this == HINGE || this == SQUARED_HINGE;
    }

    @Internal
    public boolean classifies() {
        return isBinary() || this == MULTINOMIAL;
    }

    @Internal
    public boolean hasProbabilities() {
        return this == LOGISTIC || this == MULTINOMIAL;
    }

    ExampleBatch.Labels labels() {
        return classifies()
                ? ExampleBatch.Labels.CLASSES
                : this == POISSON ? ExampleBatch.Labels.COUNTS : ExampleBatch.Labels.NUMBERS;
    }

    RowLoss create(int classes, double huberDelta) {
        return switch (this) {
            case LOGISTIC -> new Logistic();
            case HINGE -> new Hinge();
            case SQUARED_HINGE -> new SquaredHinge();
            case SQUARED -> Huber.squared();
            case HUBER -> new Huber(huberDelta);
            case POISSON -> new Poisson();
            case MULTINOMIAL -> new Multinomial(classes);
        };
    }
}
