package io.dualgap.assign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dualgap.DirectRounds;
import io.dualgap.Result;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A huge flow or cost elsewhere must not hide three trips, which go from x to z directly or by y. */
@ExtendWith(DirectRounds.class)
class QuietRoadsTest extends RoadTest {
    private static final String QUIET = "src,dst,time,capacity/x,y,10,1/y,z,10,1/x,z,25,1/";

    static Stream<Arguments> hugeParts() {
        return Stream.of(
                Arguments.of("a,c,25,1e9/c,x,5,100", "a,c,1e8/x,z,3"),
                Arguments.of("a,x,99999999,1e9", "a,x,1000/x,z,3"),
                Arguments.of("a,b,10,1e5/b,c,10,1e5/a,c,25,1e5", "a,c,3e5/x,z,3"),
                Arguments.of("a,b,10,1e12/b,c,10,1e12/a,c,25,1e12", "a,c,3e12/x,z,3"),
                Arguments.of("x,c,25,1e13", "x,c,1e12/x,z,3"),
                Arguments.of("a,x,1e10,/z,c,1e10,", "a,c,3"));
    }

    private static double cost(double time, double load) {
        return time * (1 + 0.15 * Math.pow(load, 4));
    }

    /** What the direct route costs more than the other, when it takes this many of the three trips. */
    private static double dearer(double direct) {
        return cost(25, direct) - cost(20, 3 - direct);
    }

    private static double bisect(DoubleUnaryOperator increasing) {
        double low = 0;
        double high = 3;
        while (high - low > 1e-12) {
            double middle = (low + high) / 2;
            if (increasing.applyAsDouble(middle) < 0) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    @ParameterizedTest
    @MethodSource("hugeParts")
    void aQuietPairReachesItsEquilibrium(String links, String trips) {
        Result result = assign(QUIET + links, trips);

        assertThat(column(result, "flow").get("x_z")).isCloseTo(bisect(QuietRoadsTest::dearer), withinPercentage(0.1));
        assertThat(result.figure("constraint_error")).isLessThan(1e-3);
    }

    @ParameterizedTest
    @MethodSource("hugeParts")
    void aQuietPairSplitsByItsLogitOdds(String links, String trips) {
        Result result = assign(QUIET + links, trips, "--model logit --gamma 2");

        assertThat(column(result, "flow").get("x_z"))
                .isCloseTo(bisect(direct -> direct - 3 / (1 + Math.exp(dearer(direct) / 2))), withinPercentage(0.1));
        assertThat(result.figure("rounds")).isLessThan(200);
        assertThat(result.summary().get("proves").asText()).contains("each single pair and link");
    }

    @Test
    void theWorstPairIsFoundOnAnyShard() {
        assertThat(column(assign(QUIET + "a,c,25,1e9/c,x,5,1e9", "a,c,1e8/c,x,1e8/x,z,3", "--partitions 3"), "flow")
                        .get("x_z"))
                .isCloseTo(bisect(QuietRoadsTest::dearer), withinPercentage(0.1));
    }

    /** The side road fills until 10 · (1 + 0.15 · flow⁴) is the motorway's 25. */
    @Test
    void aNarrowRoadTakesItsFewOfAHugePair() {
        Result result = assign("src,dst,time,capacity/a,c,25,/a,b,5,1/b,c,5,1", "a,c,1e8");

        assertThat(column(result, "flow").get("a_b")).isCloseTo(Math.pow(10, 0.25), withinPercentage(0.1));
    }

    /** One trip fits by y, and queues until that route costs the 25 of the other. */
    @ParameterizedTest
    @ValueSource(strings = {"a,c,25,1e9", "a,c,99999999,1e9", "a,c,25,1e9/a,b,10,5e7/b,c,10,6e7"})
    void aQuietQueueGetsItsDelay(String links) {
        Result result = assign(
                "src,dst,time,capacity/x,y,10,1/y,z,10,2/x,z,25,5/" + links,
                "a,c,1e8/x,z,3",
                "--model stable-dynamics");
        Map<String, Double> delays = column(result, "delay");

        assertThat(column(result, "flow").get("x_z")).isCloseTo(2, withinPercentage(0.1));
        assertThat(delays.get("x_y")).isCloseTo(5, within(0.025));
        assertThat(delays.get("y_z")).isCloseTo(0, within(0.025));
    }

    @Test
    void anAlmostFreeLinkGetsALongQueue() {
        Result result = assign(
                "link,src,dst,time,capacity/free,a,b,1e-9,100/slow,a,b,40,100", "a,b,101", "--model stable-dynamics");

        assertThat(column(result, "delay").get("free")).isCloseTo(40, withinPercentage(0.1));
    }

    @Test
    void aSmallGapAloneIsNotConvergence() {
        Result result = assign(QUIET + "a,c,25,1e9", "a,c,1e8/x,z,3", "--max-rounds 2");

        assertThat(result.status()).isEqualTo(3);
        assertThat(result.figure("relative_gap")).isLessThan(1e-6);
        assertThat(result.figure("constraint_error")).isCloseTo(1 - 25 / cost(20, 3), within(1e-9));
    }
}
