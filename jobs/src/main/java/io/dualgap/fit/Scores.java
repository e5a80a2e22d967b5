package io.dualgap.fit;

import java.util.LinkedHashMap;
import java.util.Map;

/** The usual scores of predictions against labels, from sums that tasks can add up. */
final class Scores {
    static final int LENGTH = 6;

    private static final int WEIGHT = 0;

    // For a classifier.
    private static final int CORRECT = 1;
    private static final int LOG_LOSS = 2;
    private static final int TRUE_POSITIVE = 3;
    private static final int PREDICTED_POSITIVE = 4;
    private static final int POSITIVE = 5;

    // For a regression.
    private static final int SQUARED_ERROR = 1;
    private static final int ABSOLUTE_ERROR = 2;
    private static final int LABEL = 3;
    private static final int SQUARED_LABEL = 4;
    private static final int DEVIANCE = 5;

    /** Keeps the log loss of a class that the model has never seen finite. */
    private static final double LEAST_PROBABILITY = 1e-15;

    private Scores() {}

    /** The actual class is −1 if the model lacks it. */
    static void addClass(double[] sums, double weight, int actual, int predicted, double[] probabilities) {
        sums[WEIGHT] += weight;
        sums[CORRECT] += actual == predicted ? weight : 0;
        sums[LOG_LOSS] -= weight * Math.log(Math.max(LEAST_PROBABILITY, actual < 0 ? 0 : probabilities[actual]));
        sums[TRUE_POSITIVE] += actual == 1 && predicted == 1 ? weight : 0;
        sums[PREDICTED_POSITIVE] += predicted == 1 ? weight : 0;
        sums[POSITIVE] += actual == 1 ? weight : 0;
    }

    static void addNumber(double[] sums, double weight, double actual, double predicted) {
        double error = predicted - actual;
        sums[WEIGHT] += weight;
        sums[SQUARED_ERROR] += weight * error * error;
        sums[ABSOLUTE_ERROR] += weight * Math.abs(error);
        sums[LABEL] += weight * actual;
        sums[SQUARED_LABEL] += weight * actual * actual;
        sums[DEVIANCE] += 2 * weight * (error + (actual > 0 ? actual * Math.log(actual / predicted) : 0));
    }

    static Map<String, Double> of(Loss loss, double[] sums) {
        Map<String, Double> scores = new LinkedHashMap<>();
        double weight = sums[WEIGHT];
        if (weight == 0) {
            return scores;
        }
        if (!loss.classifies()) {
            scores.put("rmse", Math.sqrt(sums[SQUARED_ERROR] / weight));
            scores.put("mae", sums[ABSOLUTE_ERROR] / weight);
            scores.put("r2", 1 - sums[SQUARED_ERROR] / (sums[SQUARED_LABEL] - sums[LABEL] * sums[LABEL] / weight));
        } else {
            scores.put("accuracy", sums[CORRECT] / weight);
        }
        if (loss == Loss.POISSON) {
            scores.put("mean_deviance", sums[DEVIANCE] / weight);
        } else if (loss.hasProbabilities()) {
            scores.put("log_loss", sums[LOG_LOSS] / weight);
        }
        if (loss.isBinary()) {
            scores.put("precision", sums[TRUE_POSITIVE] / sums[PREDICTED_POSITIVE]);
            scores.put("recall", sums[TRUE_POSITIVE] / sums[POSITIVE]);
            scores.put("f1", 2 * sums[TRUE_POSITIVE] / (sums[PREDICTED_POSITIVE] + sums[POSITIVE]));
        }
        return scores;
    }
}
