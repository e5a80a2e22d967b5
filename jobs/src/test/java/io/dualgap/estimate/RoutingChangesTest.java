package io.dualgap.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.DirectRounds;
import io.dualgap.Result;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.traffic.graph.Graph;
import io.dualgap.traffic.reference.ExplicitRouting;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A generated series, some of whose slots are routed over other links than the estimate is told of. */
@ExtendWith(DirectRounds.class)
class RoutingChangesTest extends CommandTest {
    private static final int NODES = 12;
    private static final int SLOTS = 64;

    /** A ring with three chords, and a dear link that is on standby. Link 2k + 1 runs against link 2k. */
    private static final int[] ENDS = IntStream.concat(
                    IntStream.range(0, NODES).flatMap(node -> IntStream.of(node, (node + 1) % NODES)),
                    IntStream.of(0, 6, 2, 9, 4, 11, 0, 7))
            .toArray();

    private static final double[] WEIGHTS = Vectors.of(ENDS.length, link -> link >= 30 ? 3.5 : 1 + link / 2 % 3 * 0.25);

    private final double[][] demands = demands();

    /** What the poller writes for a link that is down. The standby is up, and reads 0. */
    private String silence = "0";

    /** Pairs of very different sizes, with a daily swing, that each vary in proportion. */
    private static double[][] demands() {
        Random random = new Random(4);
        double[] levels = Vectors.of(NODES * NODES, pair -> 100 * Math.exp(1.2 * random.nextGaussian()));
        return IntStream.range(0, SLOTS)
                .mapToObj(slot -> Vectors.of(
                        levels.length,
                        pair -> pair / NODES == pair % NODES
                                ? 0
                                : levels[pair]
                                        * (1 + 0.3 * Math.sin(slot / 10.0))
                                        * Math.exp(0.1 * random.nextGaussian())))
                .toArray(double[][]::new);
    }

    private static double[][] columns(double[] weights) {
        boolean[] transit = new boolean[NODES];
        Arrays.fill(transit, true);
        ExplicitRouting routing = new ExplicitRouting(new Graph(
                ENDS,
                IntStream.range(0, ENDS.length).map(link -> ENDS[link ^ 1]).toArray(),
                weights,
                weights,
                transit));
        return IntStream.range(0, NODES * NODES)
                .mapToObj(pair -> routing.column(pair / NODES, pair % NODES))
                .toArray(double[][]::new);
    }

    /** Estimates the given slots, of which those that {@code changed} names have the other weights. */
    private Result estimate(IntStream slots, IntPredicate changed, double[] weights, double noise, boolean withTotals) {
        double[][] usual = columns(WEIGHTS);
        double[][] other = columns(weights);
        Random random = new Random(1);
        DoubleUnaryOperator read = value -> value * (1 + noise * random.nextGaussian());
        List<String> loads = new ArrayList<>(List.of("time,link,load"));
        List<String> totals = new ArrayList<>(List.of("time,node,ingress,egress"));
        slots.forEach(slot -> {
            double[] rows = Vectors.combination(demands[slot], changed.test(slot) ? other : usual);
            IntStream.range(0, rows.length)
                    .forEach(link -> loads.add(slot + ",l" + link + "," + cell(link, read.applyAsDouble(rows[link]))));
            for (int node = 0; node < NODES; node++) {
                int own = node;
                totals.add(slot + "," + node + ","
                        + read.applyAsDouble(Vectors.sum(Vectors.of(NODES, to -> demands[slot][own * NODES + to])))
                        + ","
                        + read.applyAsDouble(
                                Vectors.sum(Vectors.of(NODES, from -> demands[slot][from * NODES + own]))));
            }
        });
        Path links = file(
                "links.csv",
                "link,src,dst,weight",
                IntStream.range(0, ENDS.length)
                        .mapToObj(link -> "l" + link + "," + ENDS[link] + "," + ENDS[link ^ 1] + "," + WEIGHTS[link])
                        .collect(Collectors.joining("\n")));
        return run(
                        "estimate --links",
                        links,
                        "--loads",
                        file("loads.csv", loads.toArray(String[]::new)),
                        withTotals ? List.of("--totals", file("totals.csv", totals.toArray(String[]::new))) : List.of())
                .succeeded();
    }

    private String cell(int link, double load) {
        return load == 0 && link < 30 ? silence : Double.toString(load);
    }

    private static double[] weights(double weight, int... links) {
        return Vectors.scatter(Vectors.filled(links.length, weight), links, WEIGHTS);
    }

    private static List<Integer> blamed(Result result) {
        return Csv.rows(result.file("slots.csv")).stream()
                .filter(row -> row.get("warning").contains("contradict the routing"))
                .map(row -> Integer.parseInt(row.get("time")))
                .toList();
    }

    private double error(Result result, IntPredicate scored) {
        Map<String, Double> truth = new HashMap<>();
        IntStream.range(0, SLOTS)
                .filter(scored)
                .forEach(slot -> IntStream.range(0, NODES * NODES)
                        .forEach(pair ->
                                truth.put(slot + ">" + pair / NODES + ">" + pair % NODES, demands[slot][pair])));
        Map<String, Double> estimate =
                new HashMap<>(Csv.numbers(result.file("matrix.csv"), "demand", "time", "src", "dst"));
        estimate.keySet().retainAll(truth.keySet());
        return Csv.distance(estimate, truth);
    }

    @Test
    void aCutIsNamedAndTheOtherSlotsAreAsGoodAsWithoutIt() {
        IntPredicate cut = slot -> slot >= 20 && slot < 36;
        Result result = estimate(IntStream.range(0, SLOTS), cut, weights(1e6, 24, 25), 0, true);
        Result without = estimate(IntStream.range(0, SLOTS).filter(cut.negate()), cut, WEIGHTS, 0, true);

        assertThat(result.err())
                .contains("from '20' to '35' (16 of 64 slots)", "link 'l24', link 'l25', as when a link is down");
        assertThat(blamed(result)).isEqualTo(IntStream.range(20, 36).boxed().toList());
        assertThat(error(result, cut.negate())).isCloseTo(error(without, cut.negate()), withinPercentage(0.1));
        assertThat(without.summary().get("warnings")).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "1e6, 4, 58, 0.02, false, down",
        "1e6, 63, 64, 0, true, down",
        "2.9, 10, 30, 0.02, true, another weight",
        "2.9, 0, 40, 0, false, another weight"
    })
    void aChangeToOneDirectionIsFoundWhereverItLies(
            double weight, int first, int end, double noise, boolean totals, String cause) {
        Result result = estimate(
                IntStream.range(0, SLOTS), slot -> slot >= first && slot < end, weights(weight, 24), noise, totals);
        assertThat(blamed(result)).isEqualTo(IntStream.range(first, end).boxed().toList());
        assertThat(result.summary().at("/warnings/0").asText()).contains("'l24'", cause);
    }

    @ParameterizedTest
    @CsvSource({"20, 36", "10, 64", "0, 50"})
    void aCutIsFoundWhenItsLinksHaveNoReading(int first, int end) {
        silence = "";
        Result result = estimate(
                IntStream.range(0, SLOTS), slot -> slot >= first && slot < end, weights(1e6, 24, 25), 0.01, true);
        assertThat(blamed(result)).isEqualTo(IntStream.range(first, end).boxed().toList());
        assertThat(result.err()).containsPattern("no reading of link 'l2[45]'");
    }

    @Test
    void aLinkThatIsDownInASnapshotIsNamed() {
        assertThat(estimate(IntStream.of(0), slot -> true, weights(1e6, 24), 0, true)
                        .err())
                .contains("nothing ever crosses link 'l24', though");
    }

    @Test
    void aLinkWhoseOwnTrafficStopsIsOnlyIdle() {
        Result result = run(
                        "estimate --links",
                        file("links.csv", "link,src,dst", "ab,A,B", "ac,A,C", "cb,C,B"),
                        "--loads",
                        file("loads.csv", "time,ab,ac,cb", "1,50,20,30", "2,0,22,31", "3,0,19,33", "4,55,21,29"))
                .succeeded();
        assertThat(result.summary().get("warnings")).isEmpty();
    }
}
