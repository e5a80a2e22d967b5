package io.dualgap.benchmarks;

import io.dualgap.SolveSettings;
import io.dualgap.examples.Examples;
import io.dualgap.fit.Fitter;
import io.dualgap.fit.Loss;
import io.dualgap.formats.output.Json;
import java.io.IOException;
import java.util.Map;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Reports the solve time of the second of two fits in one JVM, ours and MLlib's. Arguments: data, multinomial, l2, l1.
 */
public final class WarmFit {
    private WarmFit() {}

    public static void main(String[] arguments) throws IOException {
        SparkSession spark = Bench.spark("local[*]");
        double[] seconds = new double[1];
        boolean multinomial = Boolean.parseBoolean(arguments[1]);
        double l2 = Double.parseDouble(arguments[2]);
        double l1 = Double.parseDouble(arguments[3]);
        Fitter fitter = Fitter.of(multinomial ? Loss.MULTINOMIAL : Loss.LOGISTIC)
                .l2(l2)
                .l1(l1)
                .settings(SolveSettings.defaults().progress((round, elapsed, gap, residual) -> seconds[0] = elapsed));
        fitter.fit(Examples.read(spark, arguments[0]));
        double optimum =
                fitter.fit(Examples.read(spark, arguments[0])).summary().objective();

        Dataset<Row> rows =
                MllibPeer.rows(spark.read(), arguments[0], multinomial).cache();
        int reached = MllibPeer.reached(
                MllibPeer.fit(rows, l2, l1, FitSuite.MLLIB_ITERATIONS), optimum * (1 + FitSuite.ERROR));
        int iterations = reached < 0 ? FitSuite.MLLIB_ITERATIONS : reached;
        long start = System.nanoTime();
        MllibPeer.fit(rows, l2, l1, iterations);
        System.out.println(Json.write(Map.of(
                        "ours", seconds[0], "theirs", (System.nanoTime() - start) * 1e-9, "iterations", iterations))
                .replace("\n", ""));
        spark.stop();
    }
}
