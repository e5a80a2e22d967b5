package io.dualgap.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.dualgap.CommandTest;
import io.dualgap.DirectRounds;
import io.dualgap.Progress;
import io.dualgap.Result;
import io.dualgap.SolveSettings;
import io.dualgap.TestSpark;
import io.dualgap.generate.TrafficFamily;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.network.Network;
import io.dualgap.text.Choices;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Learning from the loads: on traffic that breaks its assumptions, from little input, and when it is cut short. */
@ExtendWith(DirectRounds.class)
class LearningTest extends CommandTest {
    private Path generate(String options) {
        return run("generate network", options).succeeded().folder();
    }

    private Result estimate(Path data, Object... options) {
        return run("estimate", readingsIn(data), "--truth", data.resolve("truth.csv"), List.of(options))
                .succeeded();
    }

    private static String model(Result result) {
        return result.summary().at("/settings/used/model").asText();
    }

    @ParameterizedTest
    @EnumSource(TrafficFamily.class)
    @Tag("slow")
    void noFamilyMakesTheDefaultWorseThanMmi(TrafficFamily family) {
        Path data = generate("--nodes 9 --slots 64 --sigma 0.4 --seed 31 --traffic " + Choices.label(family));

        assertThat(estimate(data, "--format none").figure("nmae"))
                .isLessThan(1.03 * estimate(data, "--format none --model mmi").figure("nmae"));
    }

    @Test
    void swingsAreFoundAndLearningSurvivesThem() {
        Path data = generate("--nodes 12 --slots 200 --seed 8 --traffic swinging");

        Result result = estimate(data, "--format none");

        assertThat(result.summary().get("prior_choice").asText())
                .startsWith("temporal")
                .contains("swings");
        assertThat(result.text("report.html")).contains("Choice of prior", "swings that pairs share");
        assertThat(result.figure("nmae"))
                .isLessThan(0.95 * estimate(data, "--format none --model mmi").figure("nmae"));
    }

    @Test
    void weakEvidenceLeavesMmiAndSaysWhy() {
        Path data = generate("--nodes 10 --slots 48 --sigma 0 --traffic uneven");

        Result result = estimate(data);

        assertThat(result.summary().get("prior_choice").asText()).startsWith("mmi, as the evidence");
        assertThat(result.text("matrix.csv"))
                .isEqualTo(estimate(data, "--model mmi").text("matrix.csv"));
        assertThat(estimate(data, "--format none --model temporal").err()).contains("auto would use mmi");
    }

    /** Each of five ports sends bursts to the next alone, and a table only repeats the ingress. */
    @Test
    void totalsAloneShowWhoTalksToWhom() {
        Random random = new Random(3);
        List<String> routing = new ArrayList<>(List.of("link,src,dst"));
        IntStream.range(0, 25).forEach(pair -> routing.add("in" + pair / 5 + "," + pair / 5 + "," + pair % 5));
        List<String> loads = new ArrayList<>(List.of("time,link,load"));
        List<String> totals = new ArrayList<>(List.of("time,node,ingress,egress"));
        List<String> truth = new ArrayList<>(List.of("time,src,dst,demand"));
        for (int slot = 0; slot < 100; slot++) {
            double[] sent = DoubleStream.generate(() -> Math.exp(random.nextGaussian()))
                    .limit(5)
                    .toArray();
            for (int port = 0; port < 5; port++) {
                loads.add(slot + ",in" + port + "," + sent[port]);
                totals.add(slot + "," + port + "," + sent[port] + "," + sent[(port + 4) % 5]);
                truth.add(slot + "," + port + "," + (port + 1) % 5 + "," + sent[port]);
            }
        }

        Result result = run(
                        "estimate --routing",
                        table("routing", routing),
                        "--loads",
                        table("loads", loads),
                        "--totals",
                        table("totals", totals),
                        "--truth",
                        table("truth", truth))
                .succeeded();

        assertThat(result.summary().at("/learned/spare_readings").asInt(-1)).isZero();
        assertThat(result.figure("nmae")).isLessThan(0.1);
    }

    private Path table(String name, List<String> lines) {
        return file(name + ".csv", lines.toArray(String[]::new));
    }

    @Test
    void withNoTimeToLearnTheModelIsMmi() {
        Result result = run("estimate --time-limit 0", readingsIn(generate("--nodes 6 --slots 32")));

        assertThat(model(result)).isEqualTo("mmi");
        assertThat(result.err()).contains("learning did not end in half of --time-limit");
    }

    /** The listener stands for a kill, after the first save. */
    @ParameterizedTest
    @CsvSource({"proportional, 5", "swinging, 24"})
    @Tag("slow")
    void learningGoesOnFromItsCheckpointToTheSameBits(String family, int killedAfter) {
        Path data = generate("--nodes 8 --slots 64 --traffic " + family);
        SparkSession spark = TestSpark.session();
        TrafficEstimator estimator = TrafficEstimator.on(
                        Network.read(spark, data.resolve("links.csv").toString()))
                .model(Model.TEMPORAL);
        Readings readings = Readings.read(spark, data.resolve("loads.csv").toString())
                .withTotals(data.resolve("totals.csv").toString());
        SolveSettings saved =
                SolveSettings.defaults().checkpoint(work.resolve("saved").toString());
        assertThatThrownBy(() -> estimator
                        .settings(saved.progress(listener(step -> {
                            if (step == killedAfter) {
                                LockSupport.parkNanos(1_500_000_000L);
                            } else if (step > killedAfter) {
                                throw new IllegalStateException("killed");
                            }
                        })))
                        .estimate(readings))
                .hasMessage("killed");

        List<Integer> steps = new ArrayList<>();
        try (Estimate continued =
                        estimator.settings(saved.progress(listener(steps::add))).estimate(readings);
                Estimate whole = estimator.estimate(readings)) {
            assertThat(steps).first().isEqualTo(killedAfter + 1);
            assertThat(continued.matrix().collectAsList())
                    .isEqualTo(whole.matrix().collectAsList());
        }
    }

    private static Progress listener(IntConsumer steps) {
        return new Progress() {
            @Override
            public void afterRound(long round, double seconds, double relativeGap, double relativeResidual) {}

            @Override
            public void afterLearningStep(int step, int count, double seconds) {
                steps.accept(step);
            }
        };
    }

    private Result estimateOnStar(int slots, ToDoubleBiFunction<Integer, Integer> demand, String options) {
        List<String> links = new ArrayList<>(List.of("src,dst"));
        IntStream.range(1, 6).forEach(leaf -> links.addAll(List.of("0," + leaf, leaf + ",0")));
        List<String> truth = new ArrayList<>(List.of("time,src,dst,demand"));
        IntStream.range(0, 36 * slots)
                .forEach(k -> truth.add(
                        k / 36 + "," + k % 36 / 6 + "," + k % 6 + "," + demand.applyAsDouble(k / 36, k % 36)));
        Path routed = run("route --links", table("star", links), "--matrix", table("truth", truth))
                .succeeded()
                .folder();
        return run(
                        "estimate --format none --links",
                        work.resolve("star.csv"),
                        "--loads",
                        routed.resolve("loads.csv"),
                        "--totals",
                        routed.resolve("totals.csv"),
                        "--truth",
                        work.resolve("truth.csv"),
                        options)
                .succeeded();
    }

    @Test
    void aSeriesThatOnlyRepeatsItselfTeachesNothing() {
        Result result = estimateOnStar(
                32, (slot, pair) -> 1 + Seeds.random(1, slot % 4, pair).nextDouble(), "");

        assertThat(model(result)).isEqualTo("mmi");
        assertThat(result.err()).contains("only repeat a few patterns");
    }

    /** Large nodes vary more, so variance explains the totals, though it says nothing of any pair. */
    @Test
    void withFewReadingsToSpareUnevenVarianceDoesNotSpoilGravity() {
        ToDoubleBiFunction<Integer, Integer> demand = (slot, pair) -> {
            SplittableRandom own = Seeds.random(2, pair);
            return Math.pow(2, pair / 6 + pair % 6)
                    * Math.exp(0.1 * own.nextGaussian()
                            + 0.05
                                    * Math.exp(own.nextGaussian())
                                    * Seeds.random(3, slot, pair).nextGaussian());
        };

        assertThat(estimateOnStar(96, demand, "").figure("nmae"))
                .isLessThan(1.03 * estimateOnStar(96, demand, "--model mmi").figure("nmae"));
    }
}
