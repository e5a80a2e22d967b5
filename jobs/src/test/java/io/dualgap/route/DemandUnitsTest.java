package io.dualgap.route;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.Result;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** 4 Gbit/s from A to B and 2 back, on links of 10, however each table states it. */
class DemandUnitsTest extends CommandTest {
    private Path links() {
        return file("links.csv", "link,src,dst,capacity (Gbit/s)", "ab,A,B,10", "ba,B,A,10");
    }

    private Result estimate(Object... options) {
        Path loads = file("loads.csv", "link,load (Mbit/s)", "ab,4000", "ba,2000");
        return run("estimate --noise 0 --links", links(), "--loads", loads, List.of(options))
                .succeeded();
    }

    private Result plan(Path matrix) {
        Result plan =
                run("route --growth 1 --links", links(), "--matrix", matrix).succeeded();
        assertThat(Csv.distance(
                        Csv.numbers(plan.file("worst.csv"), "utilisation", "link"), Map.of("ab", 0.4, "ba", 0.2)))
                .isLessThan(1e-5);
        return plan;
    }

    @ParameterizedTest
    @ValueSource(strings = {"csv", "parquet"})
    void anEstimateKeepsItsUnit(String format) {
        assertThat(plan(estimate("--format", format).file("matrix." + format)).err())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "src,dst,demand (Gbps) | A,B,4 | B,A,2",
                "src,dst,demand | ,,MB/s | A,B,500 | B,A,250",
                "src,dst,demand,unit | A,B,4,Gbit/s | B,A,2000,Mbit/s"
            })
    void aStatedUnitIsConvertedInAPlanAndInAScore(String rows) {
        Path matrix = file("demands.csv", rows.split(" \\| "));

        assertThat(plan(matrix).err()).isEmpty();
        assertThat(estimate("--truth", matrix).figure("nmae")).isCloseTo(0, within(1e-5));
    }

    @Test
    void bareDemandsAreSaidToBeInTheUnitOfTheCapacities() {
        file("summary.json", "another program's");

        assertThat(plan(file("matrix.csv", "src,dst,demand", "A,B,4", "B,A,2")).err())
                .contains("state no unit", "Gbit/s");
    }
}
