package io.dualgap.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** How a job changes with a second core, and with ten times the data. */
final class ScalingSuite {
    private ScalingSuite() {}

    static void coresAndSizes() throws IOException, InterruptedException {
        Bench.header(
                "Job",
                "Whole on 2 cores, s",
                "On 1",
                "Speed-up",
                "One task at a time",
                "Speed-up",
                "Round, s",
                "At a tenth",
                "Growth",
                "Cached, MB",
                "At a tenth",
                "Growth");
        compare(
                "estimate, 1e8 pairs",
                "--format none",
                EstimateSuite.arguments(EstimateSuite.network(10_000, "")),
                EstimateSuite.arguments(EstimateSuite.network(3162, "")));
        compare(
                "fit, 3e7 entries",
                "--l2 1e-6",
                List.of("fit --loss logistic --data", FitCase.generated(FitCase.SPARSE_ILL)),
                List.of(
                        "fit --loss logistic --data",
                        FitCase.generated(FitCase.SPARSE_ILL.replace("500000", "50000"))));
    }

    /** The time and memory of learning a prior from 48 slots, beside those of solving them by mmi. */
    static void learningBesideSolving() throws IOException, InterruptedException {
        Bench.header(
                "Nodes",
                "Learning, s",
                "Passes",
                "Cached, MB",
                "mmi's solve, s",
                "Passes",
                "Cached, MB",
                "Time ratio",
                "Memory ratio");
        for (int nodes : new int[] {300, 1000}) {
            Path data = Bench.generated("network --no-truth --slots 48 --nodes " + nodes);
            List<Object> command = List.of(
                    "estimate --format none --verbose --driver-memory 4g --links",
                    data.resolve("links.csv"),
                    "--loads",
                    data.resolve("loads.csv"),
                    "--totals",
                    data.resolve("totals.csv"));
            Bench.Timed learned = Bench.dualgap(command);
            double memory = cachedMegabytes();
            Bench.Timed plain = Bench.dualgap(command, "--model mmi");
            double seconds = learned.figure("/learned/seconds");
            double solving = plain.figure("/seconds/solve");
            Bench.row(
                    nodes,
                    seconds,
                    learned.figure("/learned/passes"),
                    memory,
                    solving,
                    plain.figure("/passes"),
                    cachedMegabytes(),
                    seconds / solving,
                    memory / cachedMegabytes());
        }
    }

    /**
     * One core means that the whole process is pinned to it. With one task at a time, Java still compiles on another.
     */
    private static void compare(String name, String options, List<Object> large, List<Object> small)
            throws IOException, InterruptedException {
        double oneCore = Bench.dualgapUnder("taskset -c 0", large, options, "--master local[1]")
                .seconds();
        double oneTask = Bench.dualgapUnder("taskset -c 0,1", large, options, "--master local[1]")
                .seconds();
        double twoCores = Bench.dualgapUnder("taskset -c 0,1", large, options, "--master local[2]")
                .seconds();
        double round = Bench.medianRound();
        Bench.dualgap(large, options, "--master local[2] --verbose --max-rounds 1");
        double memory = cachedMegabytes();
        Bench.dualgap(small, options, "--master local[2] --verbose");
        double tenth = Bench.medianRound();
        Bench.row(
                name,
                twoCores,
                oneCore,
                oneCore / twoCores,
                oneTask,
                oneTask / twoCores,
                round,
                tenth,
                round / tenth,
                memory,
                cachedMegabytes(),
                memory / cachedMegabytes());
    }

    /** The size of the largest cached RDD, by Spark's own log of the latest run. */
    private static double cachedMegabytes() throws IOException {
        Pattern stored = Pattern.compile(
                "Block rdd_(\\d+)_\\d+ stored as values in memory \\(estimated size ([\\d.]+) ([KM])iB");
        return Collections.max(stored.matcher(Files.readString(Bench.WORK.resolve("stderr")))
                .results()
                .collect(Collectors.groupingBy(
                        block -> block.group(1),
                        Collectors.summingDouble(block -> Double.parseDouble(block.group(2))
                                / (block.group(3).equals("K") ? 1024 : 1))))
                .values());
    }
}
