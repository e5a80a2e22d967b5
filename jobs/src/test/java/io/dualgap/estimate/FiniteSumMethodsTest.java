package io.dualgap.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.DirectRounds;
import io.dualgap.ReferenceData;
import io.dualgap.Result;
import io.dualgap.estimate.DenseEstimate.Cost;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** SGD, SAGA, ADMM and dual coordinate ascent on link loads. */
@ExtendWith(DirectRounds.class)
class FiniteSumMethodsTest extends CommandTest {
    private List<Object> firstGeantSlot() throws IOException {
        Path week = ReferenceData.path("geant/week1");
        Path loads = file(
                "loads.csv",
                Files.readAllLines(week.resolve("loads.csv")).subList(0, 2).toArray(String[]::new));
        return List.of(
                "--links", week.resolveSibling("links.csv"), "--loads", loads, "--totals", week.resolve("totals.csv"));
    }

    @ParameterizedTest
    @CsvSource({"saga, 1e-6", "admm, 1e-6", "dca, 1e-6", "sgd, 1e-2"})
    void eachReachesItsToleranceOnARealNetwork(String method, double tolerance) throws IOException {
        Path week = ReferenceData.path("geant/week1");
        DenseEstimate reference = new DenseEstimate(
                week.resolveSibling("links.csv"), week.resolve("loads.csv"), week.resolve("totals.csv"));
        for (String model : List.of("mmi", "tomogravity")) {
            String options = "estimate --partitions 4 --noise 0 --model " + model;
            Result result = run(options, firstGeantSlot(), "--method", method, "--tol", tolerance)
                    .succeeded();

            assertThat(result.figure("objective"))
                    .isCloseTo(
                            reference.objective(model.equals("mmi") ? Cost.ENTROPY : Cost.CHI_SQUARE),
                            withinPercentage(500 * tolerance));
            assertThat(result.summary().get("method").asText()).isEqualTo(method);
        }
    }

    /** Its gravity prior meets the loads to 1.5e-5 as a whole, and misses the quiet ones. */
    @ParameterizedTest
    @ValueSource(strings = {"saga", "admm", "dca", "sgd"})
    void aPriorThatMissesQuietLinksIsNoAnswer(String method) {
        Result result = run(
                "estimate --noise 0 --model mmi --tol 1e-4 --max-rounds 1 --format none --method",
                method,
                readingsIn(ReferenceData.path("rocketfuel-1239")));

        assertThat(result.status()).isEqualTo(3);
        assertThat(result.figure("relative_residual")).isLessThan(1e-4);
        assertThat(result.figure("constraint_error")).isGreaterThan(0.1);
    }

    @ParameterizedTest
    @CsvSource({
        "saga, 70, --noise 0, ENTROPY, 0",
        "admm, 70, --noise 0.02, ENTROPY, 0.02",
        "dca, 70, --model tomogravity --noise 0, CHI_SQUARE, 0",
        "admm, 10, --model least-squares --prior-weight 1, SQUARE, 1",
        "dca, 10, --model least-squares --prior-weight 1 --allow-negative, SIGNED_SQUARE, 1",
        "coordinate, 10, --model least-squares --prior-weight 1 --allow-negative, SIGNED_SQUARE, 1",
        "dual-coordinate, 10, --model least-squares --prior-weight 1 --allow-negative, SIGNED_SQUARE, 1",
        "coordinate, 30, --model tomogravity --noise 0, CHI_SQUARE, 0",
        "dual-coordinate, 30, --model tomogravity --noise 0.02, CHI_SQUARE, 0.02"
    })
    @Tag("slow")
    void eachFindsTheMatrixWhereThePriorIsFarOff(String method, int nodes, String model, Cost cost, double weight) {
        Path data = run("generate network --no-truth --nodes", nodes).folder();

        Result result = run("estimate --partitions 3 --tol 1e-4 --method", method, model, readingsIn(data))
                .succeeded();

        assertThat(Csv.distance(result.matrix(), DenseEstimate.in(data).matrix(cost, weight)))
                .isLessThan(1e-2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"saga", "admm", "dca"})
    void aFixedTotalIsOneMoreReading(String method) {
        List<Object> job = List.of(
                "estimate --partitions 3 --model simplex-entropy",
                readingsIn(run("generate network --no-truth --unit-weights --nodes 12")
                        .folder()));

        assertThat(Csv.distance(
                        run(job, "--method", method).succeeded().matrix(),
                        run(job, "--method newton").succeeded().matrix()))
                .isLessThan(2e-3);
    }

    @Test
    void admmNeedsFewerRoundsThanLbfgsOnFourShardsAndAutoKnowsIt() {
        List<Object> job = List.of(
                "estimate --partitions 4 --model mmi --noise 0 --format none",
                readingsIn(run("generate network --no-truth --degree 10.4 --nodes 400")
                        .folder()));

        Result cheap = run(job).succeeded();
        Result dear = run(job, "--round-cost 1").succeeded();

        assertThat(cheap.summary().get("method").asText()).isEqualTo("lbfgs");
        assertThat(dear.summary().get("method").asText()).isEqualTo("admm");
        assertThat(dear.figure("rounds")).isLessThan(cheap.figure("rounds"));
        assertThat(dear.figure("objective")).isCloseTo(cheap.figure("objective"), withinPercentage(1e-3));
    }

    @Test
    void aCoordinateMethodCountsItsStepsThoughOneTaskTakesThem() throws IOException {
        Result result = run(
                "estimate --model tomogravity --noise 0 --partitions 3 --method coordinate --max-rounds 7",
                firstGeantSlot());

        assertThat(result.status()).isEqualTo(3);
        assertThat(Csv.rows(result.file("trace.csv"))).hasSize(7);
    }

    /** With one party, consensus would be the same steps whatever the partitions. */
    @Test
    void aSlotOfASeriesHasAsManyPartiesAsPartitions() {
        List<Object> job = List.of(
                "estimate --model mmi --noise 0 --method admm",
                readingsIn(
                        run("generate network --no-truth --nodes 20 --slots 2").folder()));

        Result alone = run(job, "--partitions 1").succeeded();
        Result together = run(job, "--partitions 8").succeeded();

        assertThat(together.figure("passes")).isGreaterThan(1.3 * alone.figure("passes"));
        assertThat(together.figure("objective")).isCloseTo(alone.figure("objective"), withinPercentage(1e-3));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--plain | --plain needs --method",
                "--method saga --rho 1 | --rho needs --method admm or dca",
                "--method sgd --step-size 1 | --step-size needs --plain",
                "--method saga --plain --local-passes 2 | --local-passes needs",
                "--method sgd --plain --momentum 0.1 | that --plain leaves out",
                "--method admm --rho 0 | --rho must be above 0",
                "--method coordinate --model mmi | needs least squares, tomogravity"
            })
    void aChoiceThatWouldHaveNoEffectIsRefused(String options, String message) throws IOException {
        Result result = run("estimate", options, firstGeantSlot());

        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(message);
    }
}
