package io.dualgap.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.Result;
import io.dualgap.TestSpark;
import io.dualgap.examples.Examples;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PathTest extends CommandTest {
    @Test
    void crossValidationPicksAPenaltyBetweenUnderfittingAndOverfitting() throws IOException {
        Path data = run("generate examples --rows 150 --features 60 --nonzeros 10 --loss squared")
                .succeeded()
                .file("examples.svm");
        Result result = run("fit --loss squared --l1 1e-5 --path 8 --folds 3 --data", data)
                .succeeded();
        List<Map<String, String>> steps = Csv.rows(result.file("path.csv"));
        Map<String, String> best =
                Collections.min(steps, Comparator.comparing(step -> Double.parseDouble(step.get("cv_loss"))));

        assertThat(steps).hasSize(8).allSatisfy(step -> assertThat(step).containsEntry("status", "converged"));
        assertThat(steps.get(0)).containsEntry("nonzeros", "0");
        assertThat(Double.parseDouble(steps.get(7).get("l1"))).isEqualTo(1e-5);
        assertThat(steps.indexOf(best)).isBetween(1, 6);
        assertThat(result.summary().at("/settings/used/l1").asDouble()).isEqualTo(Double.parseDouble(best.get("l1")));
        assertThat(ElasticNet.optimum(data, 60, 0, Double.parseDouble(best.get("l1"))))
                .isCloseTo(result.figure("objective"), withinPercentage(1e-4));
    }

    @Test
    void leavingOneOutOfAMeanHasAKnownLoss() {
        Result result = run("fit --loss squared --folds 3 --data", file("data", "0", "3", "6"))
                .succeeded();

        assertThat(Csv.numbers(result.file("path.csv"), "cv_loss", "step").get("1"))
                .isCloseTo((4.5 * 4.5 + 0 + 4.5 * 4.5) / 2 / 3, within(1e-9));
    }

    @ParameterizedTest
    @ValueSource(strings = {"sgd", "saga", "admm", "dca"})
    void theSeedAndPartitionsDecideTheBytes(String method) {
        Path data = run("generate examples --rows 400 --features 500").file("examples.svm");
        List<Object> command = List.of(
                "fit --loss logistic --l2 1e-3 --partitions 3 --max-rounds 14 --method", method, "--data", data);
        String model = run(command).text("model.json");

        assertThat(run(command).text("model.json")).isEqualTo(model);
        assertThat(run(command, "--seed 2").text("model.json")).isNotEqualTo(model);
    }

    @Test
    void theLibraryGivesThePathThePredictionsAndTheFolder() {
        Examples examples = Examples.read(
                TestSpark.session(), file("line.svm", "2 1:1", "4 1:2", "6 1:3").toString());
        Fit fit = Fitter.of(Loss.SQUARED).l2(1e-9).path(3).fit(examples);
        fit.write(work.resolve("model").toString());

        assertThat(fit.path().count()).isEqualTo(3);
        try (Predictions predictions = LinearModel.read(
                        TestSpark.session(), work.resolve("model").toString())
                .predict(examples)) {
            assertThat(predictions.rows().collectAsList().get(2).getDouble(1)).isCloseTo(6, within(1e-6));
        }
    }
}
