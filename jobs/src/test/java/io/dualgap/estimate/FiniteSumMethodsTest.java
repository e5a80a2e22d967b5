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
    @CsvSource({"saga, 1e-4", "admm, 1e-4", "dca, 1e-4", "sgd, 1e-2"})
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
        "dca, 10, --model least-squares --prior-weight 1 --allow-negative, SIGNED_SQUARE, 1"
    })
    @Tag("slow")
    void eachFindsTheMatrixWhereThePriorIsFarOff(String method, int nodes, String model, Cost cost, double weight) {
        Path data = run("generate network --no-truth --nodes", nodes).folder();

        Result result = run("estimate --partitions 3 --tol 1e-4 --method", method, model, readingsIn(data))
                .succeeded();

        assertThat(Csv.distance(result.matrix(), DenseEstimate.in(data).matrix(cost, weight)))
                .isLessThan(1e-2);
    }
}
