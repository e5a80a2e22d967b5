package io.dualgap.benchmarks;

import io.dualgap.SolveSettings;
import io.dualgap.examples.Examples;
import io.dualgap.fit.Fitter;
import io.dualgap.fit.Loss;
import org.apache.spark.sql.SparkSession;

/** Reports the solve time of the second of two fits in one JVM. Arguments: data, multinomial, l2, l1. */
public final class WarmFit {
    private WarmFit() {}

    public static void main(String[] arguments) {
        SparkSession spark = Bench.spark("local[*]");
        double[] seconds = new double[1];
        Fitter fitter = Fitter.of(Boolean.parseBoolean(arguments[1]) ? Loss.MULTINOMIAL : Loss.LOGISTIC)
                .l2(Double.parseDouble(arguments[2]))
                .l1(Double.parseDouble(arguments[3]))
                .settings(SolveSettings.defaults().progress((round, elapsed, gap, residual) -> seconds[0] = elapsed));
        fitter.fit(Examples.read(spark, arguments[0]));
        fitter.fit(Examples.read(spark, arguments[0]));
        System.out.println("{\"seconds\": " + seconds[0] + "}");
        spark.stop();
    }
}
