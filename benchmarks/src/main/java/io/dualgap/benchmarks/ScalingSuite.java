package io.dualgap.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** How a pass changes with a second core, and with ten times the data. */
final class ScalingSuite {
    private ScalingSuite() {}

    static void run() throws IOException, InterruptedException {
        Bench.header(
                "Job",
                "Round on 1 core, s",
                "On 2, s",
                "Speed-up",
                "On 2 at a tenth, s",
                "Growth",
                "Cached, MB",
                "At a tenth, MB",
                "Growth");
        compare(
                "estimate, 1e8 pairs",
                EstimateSuite.network(10_000, ""),
                EstimateSuite.network(3162, ""),
                (data, options) -> EstimateSuite.estimate(data, options + " --format none --max-rounds 9"));
        compare(
                "fit, 3e7 entries",
                FitCase.generated(FitCase.SPARSE),
                FitCase.generated(FitCase.SPARSE.replace("500000", "50000")),
                (data, options) -> Bench.dualgap(
                        "fit --loss logistic --l2 1e-9 --tol 1e-14 --max-rounds 40 --data", data, options));
    }

    private interface Job {
        Bench.Timed run(Path data, String options) throws IOException, InterruptedException;
    }

    private static void compare(String name, Path large, Path small, Job job) throws IOException, InterruptedException {
        job.run(large, "--partitions 2 --master local[1]");
        double oneCore = Bench.medianRound();
        job.run(large, "--partitions 2 --master local[2] --verbose");
        double twoCores = Bench.medianRound();
        double memory = cachedMegabytes();
        job.run(small, "--partitions 2 --master local[2] --verbose");
        double tenth = Bench.medianRound();
        Bench.row(
                name,
                oneCore,
                twoCores,
                oneCore / twoCores,
                tenth,
                twoCores / tenth,
                memory,
                cachedMegabytes(),
                memory / cachedMegabytes());
    }

    /** The size of the largest cached RDD, by Spark's own log of the latest run. */
    private static double cachedMegabytes() throws IOException {
        Pattern stored =
                Pattern.compile("Block rdd_(\\d+)_\\d+ stored as values in memory \\(estimated size ([\\d.]+) MiB");
        return Collections.max(stored.matcher(Files.readString(Bench.WORK.resolve("stderr")))
                .results()
                .collect(Collectors.groupingBy(
                        block -> block.group(1), Collectors.summingDouble(block -> Double.parseDouble(block.group(2)))))
                .values());
    }
}
