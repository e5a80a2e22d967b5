package io.dualgap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.CommandTest;
import io.dualgap.ProcessTest;
import io.dualgap.Result;
import java.io.File;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LauncherIT extends ProcessTest {
    @Test
    void theDemoRunsThroughALinkFromAnyFolderAndSparkIsQuiet() throws Exception {
        Path link = Files.createSymbolicLink(work.resolve("a link"), HOME.resolve("scripts/dualgap"));
        Result result = finish(start(link, "demo --quiet"), "dualgap-demo").succeeded();

        assertThat(result.err()).isEmpty();
        assertThat(result.out()).contains("nmae", "dualgap-demo/report.html");
        assertThat(result.file("report.html")).isNotEmptyFile();
    }

    @Test
    void badInputMetByATaskIsOneLine() throws Exception {
        Files.writeString(work.resolve("links.csv"), "src,dst\nA,B\n");
        Files.writeString(work.resolve("loads.csv"), "link,load\nA_B,five\n");

        launch("out", "estimate --links links.csv --loads loads.csv").refused("loads.csv, line 2", "'five'");
    }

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
    void sparkHomeGetsSparksOptionsBeforeTheJar() throws Exception {
        Path submit = Files.createDirectories(work.resolve("spark/bin")).resolve("spark-submit");
        Files.writeString(submit, "#!/bin/sh\necho \"$@\"\n");
        assertThat(submit.toFile().setExecutable(true)).isTrue();
        environment.put("SPARK_HOME", work.resolve("spark").toString());

        assertThat(launch("out", "demo --master yarn --conf a=b --driver-memory 3g")
                        .out())
                .matches("--driver-memory 3g --master yarn --conf a=b --class \\S+ \\S+dualgap.jar demo --out out\n");
    }

    @Test
    void anOptionsFileGivesSparkItsOptionsUnderTheCommandLines() throws Exception {
        Files.writeString(
                work.resolve("run.options"),
                "\uFEFF--driver-memory 470m\r\nmaster = bogus\r\n--rhs 1",
                StandardCharsets.UTF_16LE);
        Files.writeString(work.resolve("A.csv"), "row,column,value\n1,20000000,1\n");
        launch("out", "solve --objective norm --matrix A.csv --options run.options --master local[1]")
                .refused("which has 0.4 GB");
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
