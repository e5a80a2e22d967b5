package io.dualgap.benchmarks;

import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.DataFrameReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/**
 * Spark MLlib's logistic regression as a process. Arguments: data, features, multinomial, l2, l1, iterations, the
 * objective to reach, and the answer's file. It reports the first iteration that reached the objective.
 */
public final class MllibPeer {
    private MllibPeer() {}

    public static void main(String[] arguments) throws IOException {
        boolean multinomial = Boolean.parseBoolean(arguments[2]);
        double l2 = Double.parseDouble(arguments[3]);
        double l1 = Double.parseDouble(arguments[4]);
        double target = Double.parseDouble(arguments[6]);
        SparkSession spark = Bench.peerSpark();
        // Telling the width spares MLlib a pass.
        Dataset<Row> rows = rows(spark.read().option("numFeatures", arguments[1]), arguments[0], multinomial);
        LogisticRegressionModel model = fit(rows, l2, l1, Integer.parseInt(arguments[5]));
        write(model, multinomial, Path.of(arguments[7]));
        System.out.println("{\"reached\": " + reached(model, target) + "}");
        spark.stop();
    }

    /** MLlib's labels must count from 0. */
    static Dataset<Row> rows(DataFrameReader reader, String path, boolean multinomial) {
        Column label = functions.col("label");
        return reader.format("libsvm")
                .load(path)
                .withColumn("label", multinomial ? label.minus(1) : label.gt(0).cast("double"));
    }

    static LogisticRegressionModel fit(Dataset<Row> rows, double l2, double l1, int iterations) {
        return new LogisticRegression()
                .setStandardization(false)
                .setRegParam(l1 + l2)
                .setElasticNetParam(l1 / (l1 + l2))
                .setTol(1e-9)
                .setMaxIter(iterations)
                .fit(rows);
    }

    /** The first iteration whose objective is no higher than the target, or −1. */
    static int reached(LogisticRegressionModel model, double target) {
        double[] history = model.summary().objectiveHistory();
        return IntStream.range(0, history.length)
                .filter(k -> history[k] <= target)
                .findFirst()
                .orElse(-1);
    }

    private static void write(LogisticRegressionModel model, boolean multinomial, Path answer) throws IOException {
        Matrix weights = model.coefficientMatrix().toDense();
        try (BufferedWriter output = Files.newBufferedWriter(answer)) {
            output.write("feature,class,weight\n");
            for (int c = 0; c < weights.numRows(); c++) {
                String middle = multinomial ? "," + (c + 1) + "," : ",";
                output.write("(intercept)" + middle + model.interceptVector().apply(c) + "\n");
                for (int j = 0; j < weights.numCols(); j++) {
                    output.write((j + 1) + middle + weights.apply(c, j) + "\n");
                }
            }
        }
    }
}
