package io.dualgap.benchmarks;

import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.LogisticRegressionModel;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/**
 * Spark MLlib's logistic regression as a process. Arguments: data, features, multinomial, l2, l1, iterations, the
 * objective to reach, and the answer's file. It reports the first iteration that reached the objective, and the time of
 * the fit.
 */
public final class MllibPeer {
    private MllibPeer() {}

    public static void main(String[] arguments) throws IOException {
        boolean multinomial = Boolean.parseBoolean(arguments[2]);
        double l2 = Double.parseDouble(arguments[3]);
        double l1 = Double.parseDouble(arguments[4]);
        double target = Double.parseDouble(arguments[6]);
        SparkSession spark = SparkSession.builder()
                .master("local[*]")
                .config("spark.ui.enabled", "false")
                .getOrCreate();
        // Telling the width spares MLlib a pass. Its labels must count from 0.
        Dataset<Row> rows = spark.read()
                .format("libsvm")
                .option("numFeatures", arguments[1])
                .load(arguments[0])
                .withColumn(
                        "label",
                        multinomial
                                ? functions.col("label").minus(1)
                                : functions.col("label").gt(0).cast("double"));
        LogisticRegressionModel model = new LogisticRegression()
                .setStandardization(false)
                .setRegParam(l1 + l2)
                .setElasticNetParam(l1 / (l1 + l2))
                .setTol(1e-9)
                .setMaxIter(Integer.parseInt(arguments[5]))
                .fit(rows);
        double[] history = model.summary().objectiveHistory();
        write(model, multinomial, Path.of(arguments[7]));
        int reached = IntStream.range(0, history.length)
                .filter(k -> history[k] <= target)
                .findFirst()
                .orElse(-1);
        System.out.println("{\"reached\": " + reached + ", \"iterations\": " + (history.length - 1) + "}");
        spark.stop();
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
