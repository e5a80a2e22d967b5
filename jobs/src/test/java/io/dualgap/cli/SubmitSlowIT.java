package io.dualgap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.CommandTest;
import io.dualgap.ProcessTest;
import io.dualgap.Result;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The packaged jar under a tight heap, and over executors of its own. */
class SubmitSlowIT extends ProcessTest {
    @Test
    void fourMillionPairsConvergeInOneGigabyte() throws Exception {
        Path data = launch("data", "generate network --nodes 2000 --no-truth --driver-memory 1g")
                .succeeded()
                .folder();
        Result result = launch("out", "estimate --model mmi --noise 0 --driver-memory=1g", CommandTest.readingsIn(data))
                .succeeded();

        assertThat(result.figure("relative_residual")).isLessThanOrEqualTo(1e-6);
        try (Stream<String> lines = Files.lines(result.file("matrix.csv"))) {
            assertThat(lines.count()).isEqualTo(4_000_001);
        }
    }

    @Test
    void twoExecutorProcessesGiveTheBytesOfLocalMode() throws Exception {
        Path data = launch("data", "generate network --nodes 150").succeeded().folder();
        List<Object> job =
                List.of("estimate --partitions 4", CommandTest.readingsIn(data), "--truth", data.resolve("truth.csv"));
        Result local = launch("local", job).succeeded();

        // Spark starts executors from a folder that looks like its distribution.
        Path sparkHome = work.resolve("spark");
        String classpath = Files.readString(HOME.resolve("jobs/target/spark.classpath"));
        for (String jar : classpath.split(File.pathSeparator)) {
            Files.createSymbolicLink(
                    Files.createDirectories(sparkHome.resolve("jars"))
                            .resolve(Path.of(jar).getFileName()),
                    Path.of(jar));
        }
        Files.createFile(sparkHome.resolve("RELEASE"));
        environment.putAll(Map.of("SPARK_HOME", sparkHome.toString(), "SPARK_SCALA_VERSION", "2.12"));
        Process submit = start(
                Path.of(System.getProperty("java.home"), "bin/java"),
                Path.of("@" + HOME.resolve("conf/jvm.options")),
                "-cp",
                Path.of(sparkHome + "/jars/*"),
                "org.apache.spark.deploy.SparkSubmit --master local-cluster[2,1,1024] --conf spark.ui.enabled=false",
                "--conf spark.scheduler.minRegisteredResourcesRatio=1 --conf spark.cores.max=2",
                HOME.resolve("jobs/target/dualgap.jar"),
                job,
                "--verbose --out cluster");
        Result cluster = finish(submit, "cluster").succeeded();

        assertThat(cluster.err())
                .containsPattern("Finished task .*executor 0")
                .containsPattern("Finished task .*executor 1");
        assertThat(cluster.file("matrix.csv")).hasSameBinaryContentAs(local.file("matrix.csv"));
        assertThat(cluster.figure("nmae")).isEqualTo(local.figure("nmae"));
    }
}
