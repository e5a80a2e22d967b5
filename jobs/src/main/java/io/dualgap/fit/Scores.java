package io.dualgap.fit;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Map;

/** The usual scores of predictions against labels, from weighted sums that tasks can add up. */
record Scores(OfClasses classes, OfNumbers numbers) implements Serializable {

    static final Scores NONE = new Scores(new OfClasses(0, 0, 0, 0, 0, 0, 0), new OfNumbers(0, 0, 0, 0, 0, 0));

    /** Keeps the log loss of a class that the model has never seen finite. */
    private static final double LEAST_PROBABILITY = 1e-15;

    /** The sums of a classifier. */
    record OfClasses(
            double weight,
            double correct,
            double logLoss,
            double truePositive,
            double predictedPositive,
            double positive,
            double rowsOfNoClass)
            implements Serializable {

        /** The actual class is −1 if the model lacks it. */
        OfClasses with(double rowWeight, int actual, int predicted, double[] probabilities) {
            return new OfClasses(
                    weight + rowWeight,
                    correct + (actual == predicted ? rowWeight : 0),
                    logLoss - rowWeight * Math.log(Math.max(LEAST_PROBABILITY, actual < 0 ? 0 : probabilities[actual])),
                    truePositive + (actual == 1 && predicted == 1 ? rowWeight : 0),
                    predictedPositive + (predicted == 1 ? rowWeight : 0),
                    positive + (actual == 1 ? rowWeight : 0),
                    rowsOfNoClass + (actual < 0 ? 1 : 0));
        }
    }

    /** The sums of a regression. */
    record OfNumbers(
            double weight,
            double squaredError,
            double absoluteError,
            double label,
            double squaredLabel,
            double deviance)
            implements Serializable {

        OfNumbers with(double rowWeight, double actual, double predicted, double rowDeviance) {
            double error = predicted - actual;
            return new OfNumbers(
                    weight + rowWeight,
                    squaredError + rowWeight * error * error,
                    absoluteError + rowWeight * Math.abs(error),
                    label + rowWeight * actual,
                    squaredLabel + rowWeight * actual * actual,
                    deviance + rowWeight * rowDeviance);
        }
    }

    Map<String, Double> byName(Loss loss) {
        Map<String, Double> scores = new LinkedHashMap<>();
        double weight = loss.classifies() ? classes.weight : numbers.weight;
        if (weight == 0) {
            return scores;
        }
        if (loss.classifies()) {
            scores.put("accuracy", classes.correct / weight);
        } else {
            scores.put("rmse", Math.sqrt(numbers.squaredError / weight));
            scores.put("mae", numbers.absoluteError / weight);
            scores.put(
                    "r2", 1 - numbers.squaredError / (numbers.squaredLabel - numbers.label * numbers.label / weight));
        }
        if (loss.isLogarithmic()) {
            scores.put("mean_deviance", numbers.deviance / weight);
        } else if (loss.hasProbabilities()) {
            scores.put("log_loss", classes.logLoss / weight);
        }
        if (loss.isBinary()) {
            scores.put("precision", classes.truePositive / classes.predictedPositive);
            scores.put("recall", classes.truePositive / classes.positive);
            scores.put("f1", 2 * classes.truePositive / (classes.predictedPositive + classes.positive));
        }
        return scores;
    }
}
