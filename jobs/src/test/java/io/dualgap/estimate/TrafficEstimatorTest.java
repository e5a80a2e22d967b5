package io.dualgap.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.Format;
import io.dualgap.InputException;
import io.dualgap.Result;
import io.dualgap.TestSpark;
import io.dualgap.methods.Status;
import io.dualgap.network.Network;
import io.dualgap.network.TrafficMatrix;
import io.dualgap.route.RoutedTraffic;
import io.dualgap.traffic.pairs.PairShard;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TrafficEstimatorTest extends CommandTest {
    private final SparkSession spark = TestSpark.session();

    private Dataset<Row> csv(Path file) {
        return spark.read().option("header", true).option("inferSchema", true).csv(file.toString());
    }

    @Test
    void datasetsGoInAndComeOutAndNothingStaysCached() {
        Path data = run("generate network --nodes 12 --slots 3").succeeded().folder();
        Network network = Network.of(csv(data.resolve("links.csv")));
        TrafficMatrix truth = TrafficMatrix.of(csv(data.resolve("truth.csv")));
        Set<Integer> cached = Set.copyOf(network.context().getPersistentRDDs().keySet());

        try (RoutedTraffic routed = RoutedTraffic.of(network, truth);
                Estimate estimate = TrafficEstimator.on(network)
                        .model(Model.MMI)
                        .estimate(Readings.of(routed.loads()).withTotals(routed.totals()))) {
            estimate.matrix().write().parquet(work.resolve("tm").toString());
            Result command = run("estimate --model mmi", readingsIn(data), "--truth", data.resolve("truth.csv"));

            assertThat(estimate.summary().status()).isEqualTo(Status.CONVERGED);
            assertThat(estimate.matrix().columns()).containsExactly("time", "src", "dst", "demand");
            assertThat(estimate.links()
                            .where("abs(measured - fitted) > 1e-4 * measured")
                            .count())
                    .isZero();
            assertThat(estimate.score(truth).nmae()).isCloseTo(command.figure("nmae"), within(1e-6));
            assertThat(estimate.score(
                                    TrafficMatrix.read(spark, work.resolve("tm").toString()))
                            .nrmse())
                    .isZero();
        }
        assertThat(network.context().getPersistentRDDs().keySet()).isSubsetOf(cached);
    }

    @Test
    void aRoutingTableMayBeADataset() {
        Network network =
                Network.ofRouting(csv(file("routing.csv", "link,src,dst,fraction", "up,A,B,0.25", "down,A,B,0.75")));
        try (RoutedTraffic routed =
                RoutedTraffic.of(network, TrafficMatrix.of(csv(file("matrix.csv", "src,dst,demand", "A,B,8"))))) {
            assertThat(routed.loads().collectAsList())
                    .containsExactly(RowFactory.create("up", 2.0), RowFactory.create("down", 6.0));
        }
    }

    @Test
    void aRoutingTableIsReadOnce() throws IOException {
        Path table = file("routing.csv", "link,src,dst", "ab,A,B");
        Network network = Network.readRouting(spark, table.toString());
        Files.delete(table);

        try (RoutedTraffic routed =
                RoutedTraffic.of(network, TrafficMatrix.of(csv(file("matrix.csv", "src,dst,demand", "A,B,8"))))) {
            assertThat(routed.loads().collectAsList()).containsExactly(RowFactory.create("ab", 8.0));
        }
    }

    @Test
    void aFlawInADatasetIsAnInputExceptionNamingTheRow() {
        Network network =
                Network.read(spark, file("links.csv", "src,dst", "A,B").toString());
        Readings readings = Readings.of(csv(file("loads.csv", "link,load", "A_B,1", "A_C,2")));

        assertThatThrownBy(() -> TrafficEstimator.on(network).estimate(readings))
                .isInstanceOf(InputException.class)
                .hasMessage("the loads, row 2: unknown link 'A_C'; the nearest is 'A_B'");
    }

    @Test
    @Tag("slow")
    void aSeriesTooLargeToSpreadIsShardedSlotBySlotInFewPasses() {
        Path data = run("generate network --nodes 1010 --slots 2 --no-truth")
                .succeeded()
                .folder();
        Result result = run("estimate --model mmi --format none --partitions 3", readingsIn(data))
                .succeeded();

        assertThat(result.summary().at("/settings/used/schedule").asText()).isEqualTo("sharded");
        assertThat(Csv.rows(result.file("trace.csv"))).hasSize((int) result.figure("rounds"));
        assertThat(result.figure("passes")).isLessThan(150);
        Path links = result.file("links.csv");
        assertThat(Csv.distance(
                        Csv.numbers(links, "fitted", "time", "link"),
                        Csv.numbers(data.resolve("loads.csv"), "load", "time", "link")))
                .isLessThan(1e-4);
    }

    @ParameterizedTest
    @CsvSource({"mmi, ENTROPY, 0", "simplex-entropy, SIMPLEX, 1e-5"})
    @Tag("slow")
    void newtonWithNoFormedHessianFindsTheMatrix(String model, DenseEstimate.Cost cost, double weight) {
        Path data = run("generate network --nodes 140 --no-truth").succeeded().folder();
        Result newton = run("estimate --tol 1e-8 --method newton --model", model, readingsIn(data))
                .succeeded();

        assertThat(Csv.rows(data.resolve("links.csv")).size() + 2 * 140).isGreaterThan(PairShard.MAX_DENSE_ROWS);
        assertThat(Csv.distance(newton.matrix(), DenseEstimate.in(data).matrix(cost, weight)))
                .isLessThan(1e-4);
    }

    @Test
    void theLibraryWritesWhatTheCommandsDo() {
        Path data = run("generate network --nodes 6").folder();
        Network network = Network.read(spark, data.resolve("links.csv").toString());
        Readings readings = Readings.read(spark, data.resolve("loads.csv").toString())
                .withTotals(data.resolve("totals.csv").toString());
        try (Estimate estimate = TrafficEstimator.on(network).intervals(true).estimate(readings)) {
            estimate.write(work.resolve("written").toString(), Format.CSV);

            assertThat(work.resolve("written/matrix.csv"))
                    .hasSameBinaryContentAs(run("estimate", readingsIn(data)).file("matrix.csv"));
            assertThat(estimate.intervals()
                            .where("least <= 1.001 * demand and demand <= 1.001 * most")
                            .count())
                    .isEqualTo(36);
            assertThat(estimate.suspects().count()).isZero();
            assertThatThrownBy(() -> estimate.write(data.toString(), Format.CSV))
                    .hasMessageContaining("not empty");
        }
    }
}
