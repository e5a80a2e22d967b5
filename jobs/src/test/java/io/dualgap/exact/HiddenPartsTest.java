package io.dualgap.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.DirectRounds;
import io.dualgap.Result;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Small inputs on which a huge part, or a flat direction, could hide a wrong answer. A / parts a file's lines. */
@ExtendWith(DirectRounds.class)
class HiddenPartsTest extends CommandTest {
    private Result fit(String options, String lines) {
        return run("fit", options, "--data", file("data", lines.split("/")));
    }

    private static String lines(int count, IntFunction<String> line) {
        return IntStream.range(0, count).mapToObj(line).collect(Collectors.joining("/"));
    }

    private static Map<String, Double> weights(Result result) {
        return Csv.numbers(result.succeeded().file("coefficients.csv"), "weight", "feature");
    }

    private static Map<String, Double> solution(Result result) {
        return Csv.numbers(result.succeeded().file("solution.csv"), "value", "index");
    }

    private static String years() {
        return "label,y1,y2,y3/"
                + lines(
                        5,
                        k -> (k - 2) * (k - 2) * (k - 2) + "," + (2016 + k) + "," + Math.pow(2016 + k, 2) + ","
                                + Math.pow(2016 + k, 3));
    }

    @Test
    void aCubicInYearsIsFittedExactly() {
        Result result = fit("--loss squared", years());

        assertThat(weights(result).get("y3")).isCloseTo(1, within(1e-6));
        assertThat(weights(result).get("y2")).isCloseTo(-3 * 2018, withinPercentage(1e-4));
        assertThat(result.figure("objective")).isCloseTo(0, within(1e-9));
        assertThat(result.summary().get("certificate").asText()).isEqualTo("duality_gap");
        assertThat(result.summary().get("proves").asText()).contains("relative_gap", "coefficient_error");
    }

    @ParameterizedTest
    @ValueSource(strings = {"lbfgs", "saga", "sgd", "admm", "dca", "cg"})
    void noMethodCallsAWrongCubicConverged(String method) {
        Result result = fit("--loss squared --max-rounds 60 --method " + method, years());

        assertThat(result.status()).isIn(0, 3);
        assertThat(result.status() == 3 || Math.abs(weights(result).get("y3") - 1) < 2e-3)
                .as(result.out())
                .isTrue();
    }

    @Test
    void powersThatDoublesCannotCombineStopShortAndSayWhy() {
        String powers = lines(
                9,
                k -> Math.sin(k)
                        + IntStream.rangeClosed(1, 6)
                                .mapToObj(power -> "," + Math.pow(2016 + k, power))
                                .collect(Collectors.joining()));
        Result result = fit("--loss squared", "label,a,b,c,d,e,f/" + powers);

        assertThat(result.status()).isEqualTo(3);
        assertThat(result.summary().get("message").asText()).contains("double precision");
        assertThat(result.summary().has("proves")).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "lbfgs"})
    void hugeCountsDoNotHideSmallOnes(String method) {
        Result result = fit(
                "--loss poisson --l2 1e-4 --method " + method,
                "label,small,treated" + "/5000000,0,0/2,1,0/6,1,1".repeat(2));

        assertThat(weights(result).get("treated")).isCloseTo(1.096, within(2e-3));
    }

    @ParameterizedTest
    @ValueSource(strings = {"auto", "lbfgs"})
    void aWildLabelDoesNotHideTheLine(String method) {
        Map<String, Double> weights = weights(fit(
                "--loss huber --l2 1e-4 --method " + method,
                "label,x/999999999,10/" + lines(20, k -> 2 * k + 3 + (k % 2 == 0 ? 0.1 : -0.1) + "," + (k + 1))));

        assertThat(weights.get("(intercept)")).isCloseTo(1.07, within(0.01));
        assertThat(weights.get("x")).isCloseTo(2, within(0.005));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "logistic | label,x/0,0/1,0/1,1/1,1",
                "logistic --method lbfgs | label,x/0,0/1,0/1,1/1,1",
                "logistic | label,x,z/0,1,1/1,1,1/0,2,2/1,2,2/1,3,2/0,1,2",
                "poisson | label,x/3,0/1,0/0,1/0,1",
                "multinomial | label,x/a,0/b,0/c,0/a,1/b,1"
            })
    void separatingAPartOfTheRowsLeavesNoOptimum(String loss, String lines) {
        Result result = fit("--loss " + loss, lines);

        assertThat(result.status()).isEqualTo(3);
        assertThat(result.summary().get("message").asText()).contains("no finite optimum");
    }

    @Test
    void dependentColumnsStillHaveAnOptimum() {
        Result result = fit("--loss logistic", "label,a,b,same/1,1,0,1/1,1,0,1/0,1,0,1/1,0,1,0/0,0,1,0");

        assertThat(result.succeeded().figure("objective"))
                .isCloseTo((2 * Math.log(1.5) + Math.log(3) + 2 * Math.log(2)) / 5, withinPercentage(1e-4));
    }

    @Test
    void aClassWithNoWeightIsNamed() {
        Result result = fit("--loss multinomial --weight w --l2 0.1", "label,x,w/a,0,1/a,2,1/b,1,0/c,1,1/c,3,1");

        assertThat(result.succeeded().figure("objective")).isCloseTo(0.603693, within(1e-6));
        assertThat(result.summary().get("warnings").toString()).contains("'b'");
    }

    /** Too wide for a Hessian. Each feature has two rows, whose mean label is its weight. */
    @ParameterizedTest
    @ValueSource(doubles = {0, 1e-9})
    void aWideFitHoldsEachCoefficient(double l2) {
        int width = 1500;
        IntFunction<Double> mean = j -> j == 0 ? 1e9 : 2.0 + j % 7;
        Map<String, Double> weights = weights(fit(
                "--loss poisson --no-intercept --l2 " + l2,
                lines(2 * width, i -> mean.apply(i / 2) + (i % 2 * 2 - 1) + " " + (i / 2 + 1) + ":1")));

        assertThat(IntStream.range(0, width))
                .allSatisfy(j -> assertThat(weights.get("" + (j + 1)))
                        .isCloseTo(Math.log(mean.apply(j)), withinPercentage(0.2)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"free", "nonnegative"})
    void aLargeOffsetDoesNotHideTheWorstResidual(String domain) {
        Result result = solve(
                "--objective max-residual --domain " + domain,
                lines(6, k -> (k + 1) + ",1,1/" + (k + 1) + ",2," + k),
                lines(6, k -> "" + (1700000000 + 60 * k + k % 2)));

        assertThat(solution(result).get("2")).isCloseTo(60, within(1e-5));
        assertThat(result.figure("objective")).isCloseTo(0.5, within(1e-6));
    }

    /** The first row pins x₁ at a half, and the faint ones split the rest. */
    @Test
    void aHugeRowDoesNotHideTheRestOfTheSimplex() {
        Map<String, Double> x = solution(
                solve("--objective least-squares --domain simplex", "1,1,1e9/2,2,1/3,3,1/4,4,1", "5e8/0.4/0.2/-1"));

        assertThat(Csv.distance(x, Map.of("1", 0.5, "2", 0.35, "3", 0.15))).isLessThan(1e-6);
    }

    private Result solve(String options, String entries, String rhs) {
        return run(
                "solve",
                options,
                "--matrix",
                file("a.csv", ("row,column,value/" + entries).split("/")),
                "--rhs",
                file("b.txt", rhs.split("/")));
    }

    @Test
    void aSmallVariableBetweenLargeOnesIsFound() {
        Result result = solve("--objective entropy --prior 1e6", "1,1,1/1,2,1/2,1,1", "1000000500/1000000000");

        assertThat(solution(result).get("2")).isCloseTo(500, withinPercentage(0.1));
    }

    @Test
    void aNearlySingularBlockOfAWideQuadraticIsResolved() {
        double apart = Math.scalb(1.0, -30);
        Map<String, Double> x = solution(solve(
                "--objective quadratic",
                "1,1,1/1,2,1/2,1,1/2,2," + (1 + apart) + "/" + lines(1300, k -> (k + 3) + "," + (k + 3) + ",1"),
                "3/" + (3 + 2 * apart) + "/1".repeat(1300)));

        assertThat(new double[] {x.get("1"), x.get("2")}).containsExactly(new double[] {1, 2}, within(2e-3));
    }

    /** The quartic's optimum is 0, which doubles cannot reach without a Hessian. */
    @Test
    void aWideFitDoesNotPassOverNearlyDependentColumns() {
        String quartic = lines(
                9,
                k -> Math.pow(k - 4, 4)
                        + IntStream.rangeClosed(0, 4)
                                .mapToObj(power -> " " + (power + 1) + ":" + Math.pow(2016 + k, power))
                                .collect(Collectors.joining()));
        Result result = fit(
                "--loss squared --no-intercept --max-rounds 600",
                quartic + "/" + lines(1300, k -> k % 5 + " " + (k + 6) + ":1"));

        assertThat(result.status()).as(result.out()).isEqualTo(3);
        assertThat(result.figure("objective")).isGreaterThan(1e-3);
    }

    /** The gradient of a long chain grows for hundreds of steps. */
    @Test
    void aSolveThatStopsShortWritesItsLowestPoint() {
        Result result = solve(
                "--objective quadratic --max-rounds 30",
                lines(1300, k -> (k + 1) + "," + (k + 1) + ",2") + "/"
                        + lines(1299, k -> (k + 1) + "," + (k + 2) + ",-1/" + (k + 2) + "," + (k + 1) + ",-1"),
                "1/".repeat(1300));

        assertThat(result.status()).isEqualTo(3);
        assertThat(result.figure("objective")).isLessThan(-1e6);
    }

    private Result estimate(String options, String loads) {
        return run(
                "estimate --noise 0",
                options,
                "--links",
                file("links.csv", "link,src,dst/ab,A,B/ba,B,A/bc,B,C/cb,C,B/cd,C,D/dc,D,C".split("/")),
                "--loads",
                file("loads.csv", ("link,load/" + loads).split("/")));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "--method lbfgs", "--model tomogravity", "--prior uniform", "--method admm"})
    void aQuietLinkAmongBusyOnesIsMet(String options) {
        Result result = estimate(options, "ab,1.1e11/ba,0.9e11/bc,1.3e11/cb,1e11/cd,500/dc,0.7e11");

        assertThat(Csv.numbers(result.succeeded().file("links.csv"), "fitted", "link")
                        .get("cd"))
                .isCloseTo(500, withinPercentage(0.1));
        assertThat(result.figure("constraint_error")).isLessThan(1e-3);
    }

    @Test
    void quietLinksThatConflictAreNamed() {
        Result result = run(
                "estimate --noise 0 --routing",
                file("routing.csv", "link,src,dst", "busy,A,B", "first,C,D", "second,C,D"),
                "--loads",
                file("loads.csv", "link,load", "busy,1e11", "first,500", "second,300"));

        assertThat(result.status()).isEqualTo(3);
        assertThat(result.summary().get("status").asText()).isEqualTo("infeasible");
        assertThat(result.summary().get("message").asText()).contains("first", "second");
    }
}
