package io.dualgap.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.ReferenceData;
import io.dualgap.Result;
import io.dualgap.TestSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real data, against optima from independent solvers. The whole grid is a benchmark. */
class ReferenceOptimaSlowIT extends CommandTest {
    private static List<Map<String, String>> optima() {
        return Csv.rows(ReferenceData.path("examples/optima.csv"));
    }

    private Result check(Map<String, String> row, Path data, String options, double error) {
        Result result = run(
                "fit --data",
                data,
                "--loss",
                row.get("loss"),
                "--l2",
                row.get("l2"),
                "--l1",
                row.get("l1"),
                row.get("intercept").equals("true") ? "" : "--no-intercept",
                options);

        assertThat(result.succeeded().figure("objective"))
                .as("%s %s", row, options)
                .isCloseTo(Double.parseDouble(row.get("objective")), withinPercentage(100 * error));
        return result;
    }

    private static Path data(Map<String, String> row) {
        return ReferenceData.path("examples/" + row.get("file"));
    }

    @Test
    void autoReachesEveryOptimum() {
        optima().forEach(row -> check(row, data(row), "--partitions 8", 1e-6));
    }

    @ParameterizedTest
    @CsvSource({"saga, 1e-6", "admm, 1e-6", "dca, 1e-6", "sgd, 1e-2"})
    void theFourMethodsNeedNoTuningOnUnscaledData(String method, double tolerance) {
        optima().stream()
                .filter(row ->
                        Set.of("german.numer", "diabetes", "housing_scale").contains(row.get("file")))
                .forEach(row ->
                        check(row, data(row), "--partitions 8 --method " + method + " --tol " + tolerance, tolerance));
    }

    @ParameterizedTest
    @CsvSource({"auto, 12", "saga, 60", "admm, 60", "dca, 60"})
    void a9aSortedByLabelTakesFewRounds(String method, int rounds) throws IOException {
        Map<String, String> row = optima().get(0);
        Path sorted = file(
                "sorted",
                Files.readAllLines(data(row)).stream()
                        .sorted(Comparator.comparing(line -> line.charAt(0)))
                        .toArray(String[]::new));

        assertThat(check(row, sorted, "--partitions 8 --method " + method, 1e-6).figure("rounds"))
                .isLessThanOrEqualTo(rounds);
    }

    @Test
    void aNarrowerTestFileIsScored() {
        Map<String, String> row = optima().get(0);
        Result result = run(
                        "predict --model",
                        check(row, data(row), "", 1e-6).folder(),
                        "--data",
                        ReferenceData.path("examples/a9a.t"))
                .succeeded();

        assertThat(result.figure("accuracy")).isBetween(0.848, 0.852);
        assertThat(result.out()).contains("accuracy", "log_loss");
    }

    @Test
    void aTableAndItsParquetGiveTheOptimumOfTheLibsvmFile() {
        Path csv = ReferenceData.path("examples/randhie.csv");
        Path parquet = work.resolve("randhie");
        TestSpark.session()
                .read()
                .option("header", true)
                .option("inferSchema", true)
                .csv(csv.toString())
                .write()
                .parquet(parquet.toString());

        for (Path data : List.of(csv, parquet)) {
            check(optima().get(12), data, "--label mdvis", 1e-6);
        }
    }

    @Test
    void longleyMatchesTheCertifiedCoefficients() throws IOException {
        Result result = run("fit --loss squared --data", ReferenceData.path("examples/longley.svm"))
                .succeeded();
        Map<String, Double> weights = Csv.numbers(result.file("coefficients.csv"), "weight", "feature");

        assertThat(Pattern.compile("B(\\d) +(-?\\d\\S+)")
                        .matcher(Files.readString(ReferenceData.path("examples/Longley.dat")))
                        .results())
                .hasSize(7)
                .allSatisfy(
                        certified -> assertThat(weights.get(certified.group(1).replace("0", "(intercept)")))
                                .isCloseTo(Double.parseDouble(certified.group(2)), withinPercentage(1e-6)));
    }

    @Test
    void multinomialConvergesOnNews20() {
        Result result = run("fit --loss multinomial --l2 1e-1 --data", ReferenceData.path("examples/news20.bz2"))
                .succeeded();

        assertThat(Csv.rows(result.file("coefficients.csv")).stream()
                        .map(row -> row.get("class"))
                        .distinct())
                .hasSize(20);
    }
}
