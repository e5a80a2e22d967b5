package io.dualgap.benchmarks;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.network.Network;
import io.dualgap.text.Figures;
import io.dualgap.traffic.prior.Constant;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/** For each {@link Constant}, each network's error when the constant is chosen on the other networks alone. */
final class ConstantsSuite {
    private static final List<String> FROM_LOADS =
            List.of("abilene/week2", "geant/week2", "nobel-germany", "bell-labs", "hangzhou/week2");
    private static final List<String> WITH_HISTORY = List.of("abilene", "geant", "hangzhou");

    private ConstantsSuite() {}

    /** One network's error, with some constants in the place of the chosen ones. */
    private interface Trial extends ToDoubleFunction<Map<Constant, Double>> {}

    static void leaveOneNetworkOut() throws IOException {
        SparkSession spark = Bench.peerSpark();
        List<Trial> fromLoads = new ArrayList<>();
        for (String series : FROM_LOADS) {
            fromLoads.add(read(spark, series)::error);
        }
        List<Trial> withHistory = new ArrayList<>();
        for (String network : WITH_HISTORY) {
            MeasuredSeries past = read(spark, network + "/week1");
            MeasuredSeries present = read(spark, network + "/week2");
            withHistory.add(constants -> present.errorAfter(past, constants));
        }
        spark.stop();
        table(FROM_LOADS, fromLoads, EnumSet.range(Constant.STRETCH_SLOTS, Constant.REFIT_POWER));
        table(WITH_HISTORY, withHistory, EnumSet.range(Constant.DISPERSION_POWER, Constant.RECENCY));
    }

    private static MeasuredSeries read(SparkSession spark, String series) throws IOException {
        Path links = Bench.reference(series.replaceFirst("/.*", "")).resolve("links.csv");
        Network network = Files.exists(links)
                ? Network.read(spark, links.toString())
                : Network.readRouting(spark, links.resolveSibling("routing.csv").toString());
        return MeasuredSeries.read(network, Bench.reference(series + "/truth.csv.gz"));
    }

    private static void table(List<String> names, List<Trial> networks, Set<Constant> constants) {
        double[] asChosen = errors(networks, Map.of());
        Bench.header("Constant", "In use, and rivals", names);
        Bench.row(
                "all as in use",
                "",
                Arrays.stream(asChosen).mapToObj(ConstantsSuite::shown).toList());
        for (Constant constant : constants) {
            List<Double> candidates = constant.candidates();
            List<double[]> errors = Stream.concat(
                            Stream.of(asChosen),
                            candidates.stream().skip(1).map(value -> errors(networks, Map.of(constant, value))))
                    .toList();
            Bench.row(
                    "`" + constant + "`",
                    candidates.stream().map(Figures::exact).collect(Collectors.joining(", ")),
                    IntStream.range(0, networks.size())
                            .mapToObj(network -> {
                                int best = Vectors.argMin(errors.stream()
                                        .mapToDouble(each -> sumWithout(network, each))
                                        .toArray());
                                return shown(errors.get(best)[network])
                                        + (best == 0 ? "" : " at " + Figures.exact(candidates.get(best)));
                            })
                            .toList());
        }
    }

    private static double sumWithout(int network, double[] errors) {
        return IntStream.range(0, errors.length)
                .filter(k -> k != network)
                .mapToDouble(k -> errors[k])
                .sum();
    }

    private static double[] errors(List<Trial> networks, Map<Constant, Double> constants) {
        return networks.parallelStream()
                .mapToDouble(network -> network.applyAsDouble(constants))
                .toArray();
    }

    private static String shown(double error) {
        return String.format(Locale.ROOT, "%.3f", error);
    }
}
