package io.dualgap.benchmarks;

import java.io.IOException;
import java.util.List;

/** The methods of {@code assign} by time to a relative gap, on the published networks. */
final class RoadSuite {
    private static final List<String> NETWORKS = List.of(
            "SiouxFalls/SiouxFalls",
            "Anaheim/Anaheim",
            "Barcelona/Barcelona",
            "Chicago-Sketch/ChicagoSketch",
            "Berlin-Center/berlin-center");
    private static final List<String> METHODS =
            List.of("bush", "biconjugate-frank-wolfe", "conjugate-frank-wolfe", "frank-wolfe", "triangle");

    private RoadSuite() {}

    private static Bench.Timed assign(String network, String options) throws IOException, InterruptedException {
        String weights = network.contains("Chicago") ? " --toll-weight 0.02 --distance-weight 0.04" : "";
        return Bench.dualgap(
                "assign " + options + weights,
                "--links",
                Bench.reference("tntp/" + network + "_net.tntp"),
                "--matrix",
                Bench.reference("tntp/" + network + "_trips.tntp"));
    }

    static void timeToGap() throws IOException, InterruptedException {
        Bench.header("Network", "Rounds to 1e-10", "Solve, s", "Whole, s");
        for (String network : NETWORKS) {
            Bench.Timed timed = assign(network, "--tol 1e-10");
            Bench.row(
                    network.substring(0, network.indexOf('/')),
                    timed.figure("/rounds"),
                    timed.figure("/seconds/solve"),
                    timed.seconds());
        }
        Bench.header("Method, on Barcelona", "Rounds", "Solve, s", "Gap");
        for (String method : METHODS) {
            Bench.Timed timed = assign(NETWORKS.get(2), "--tol 1e-5 --time-limit 8 --method " + method);
            Bench.row(method, timed.figure("/rounds"), timed.figure("/seconds/solve"), timed.figure("/relative_gap"));
        }
    }
}
