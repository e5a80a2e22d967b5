package example;

import io.dualgap.estimate.Estimate;
import io.dualgap.estimate.Model;
import io.dualgap.estimate.Readings;
import io.dualgap.estimate.TrafficEstimator;
import io.dualgap.network.Network;
import org.apache.spark.sql.SparkSession;

/** Estimates the traffic between three cities from the loads on the links between them. */
public final class Backbone {
    private Backbone() {}

    public static void main(String[] arguments) {
        try (SparkSession spark = SparkSession.builder().getOrCreate()) {
            try (Estimate estimate = TrafficEstimator.on(Network.read(spark, "links.csv"))
                    .model(Model.MMI)
                    .estimate(Readings.read(spark, "loads.csv").withTotals("totals.csv"))) {
                estimate.matrix().show();
                System.out.println(estimate.summary().message());
            }
        }
    }
}
