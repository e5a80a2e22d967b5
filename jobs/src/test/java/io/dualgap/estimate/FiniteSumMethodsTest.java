package io.dualgap.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.ReferenceData;
import io.dualgap.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** SGD, SAGA, ADMM and dual coordinate ascent on link loads. */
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
    void eachReachesItsToleranceOnRealNetworks(String method, double tolerance) throws IOException {
        for (String model : List.of("mmi", "tomogravity")) {
            String options = "estimate --partitions 4 --noise 0 --model " + model;
            Result result = run(options, firstGeantSlot(), "--method", method, "--tol", tolerance)
                    .succeeded();

            assertThat(result.figure("objective"))
                    .isCloseTo(run(options, firstGeantSlot()).figure("objective"), withinPercentage(500 * tolerance));
            assertThat(result.summary().get("method").asText()).isEqualTo(method);
            run(
                            options,
                            readingsIn(ReferenceData.path("rocketfuel-1239")),
                            "--format none --method",
                            method,
                            "--tol",
                            tolerance)
                    .succeeded();
        }
    }

    @ParameterizedTest
    @CsvSource({
        "saga, 70, --noise 0",
        "admm, 70, --noise 0.02",
        "dca, 70, --model tomogravity --noise 0",
        "admm, 10, --model least-squares --prior-weight 1",
        "dca, 10, --model least-squares --prior-weight 1 --allow-negative"
    })
    void eachAgreesWithNewtonWhereThePriorIsFarOff(String method, int nodes, String model) {
        List<Object> input =
                readingsIn(run("generate network --no-truth --nodes", nodes).folder());
        Result result = run("estimate --partitions 3 --tol 1e-4 --method", method, model, input)
                .succeeded();

        assertThat(Csv.distance(result.matrix(), run("estimate", model, input).matrix()))
                .isLessThan(1e-2);
    }
}
