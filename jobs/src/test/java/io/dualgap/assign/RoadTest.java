package io.dualgap.assign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.ReferenceData;
import io.dualgap.Result;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Small road networks, and the published ones. */
abstract class RoadTest extends CommandTest {
    static Path tntp(String stem, String kind) {
        return ReferenceData.path("tntp/" + stem + "_" + kind + ".tntp");
    }

    static Map<String, Double> column(Result result, String name) {
        return Csv.numbers(result.succeeded().file("flows.csv"), name, "link");
    }

    /** Rows are parted by slashes. */
    Result assign(String links, String trips, Object... options) {
        return run(
                "assign --links",
                file("net.txt", links.split("/")),
                "--matrix",
                file("trips.csv", ("src,dst,demand/" + trips).split("/")),
                List.of(options));
    }

    void reachesTheKnownObjective(String stem, double objective, int partitions) {
        Result result = run(
                "assign --tol 1e-10 --partitions",
                partitions,
                "--links",
                tntp(stem, "net"),
                "--matrix",
                tntp(stem, "trips"),
                stem.contains("Chicago") ? "--toll-weight 0.02 --distance-weight 0.04" : "");
        assertThat(result.err()).doesNotContain("declares");
        assertThat(result.succeeded().figure("objective")).isCloseTo(objective, withinPercentage(1e-7));
    }
}
