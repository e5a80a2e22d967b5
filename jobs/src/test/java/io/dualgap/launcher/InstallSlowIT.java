package io.dualgap.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.ProcessTest;
import io.dualgap.Result;
import io.dualgap.report.Versions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** dualgap away from this checkout. */
class InstallSlowIT extends ProcessTest {
    private Result succeed(Object... command) throws Exception {
        return finish(start(command), "dualgap-demo").succeeded();
    }

    private static Map<Path, FileTime> times(Path folder) throws IOException {
        Map<Path, FileTime> times = new HashMap<>();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.toList()) {
                times.put(file, Files.getLastModifiedTime(file));
            }
        }
        return times;
    }

    @Test
    void theArchiveRunsReadOnlyThroughALinkWithOnlyAJdk() throws Exception {
        Path installed = Files.createDirectories(work.resolve("my programs/dualgap 100%"));
        succeed(
                "tar --strip-components 1 -xzf",
                HOME.resolve("jobs/target/dualgap-" + Versions.dualgap() + ".tar.gz"),
                "-C",
                installed);
        succeed("chmod -R a-w", installed);
        Map<Path, FileTime> before = times(installed);
        Path bin = Files.createDirectories(work.resolve("bin"));
        succeed("bash -c", Path.of("ln -s $(type -P bash readlink dirname mkdir mktemp mv rm chmod grep) bin"));
        Path link =
                Files.createSymbolicLink(bin.resolve("dualgap"), bin.relativize(installed.resolve("scripts/dualgap")));

        Result result = succeed(
                "env -i",
                Path.of("PATH=" + bin),
                Path.of("HOME=" + work),
                Path.of("JAVA_HOME=" + System.getProperty("java.home")),
                link,
                "demo --quiet");

        assertThat(result.err()).isEmpty();
        assertThat(result.figure("nmae")).isLessThan(0.5);
        assertThat(installed.resolve("NOTICE"))
                .content()
                .contains("info.picocli:picocli", "org.apache.spark:spark-core");
        try (JarFile jar = new JarFile(installed.resolve("lib/dualgap.jar").toFile())) {
            assertThat(jar.stream().map(JarEntry::getName).filter(name -> name.contains("LICENSE")))
                    .doesNotContain("LICENSE", "META-INF/LICENSE")
                    .anyMatch(name -> name.contains("aalto"))
                    .anyMatch(name -> name.contains("stax2"));
        }
        assertThat(times(installed)).isEqualTo(before);
        succeed("chmod -R u+w", installed);
    }

    @Test
    void aCloneRunsTheDemoAndInstallsWhatTheExampleProjectNeeds() throws Exception {
        // The origin is made from the files as they are, committed or not.
        Path origin = Files.createDirectories(work.resolve("origin"));
        List<Object> git =
                List.of("git -c user.name=test -c user.email=test@localhost --git-dir", origin, "--work-tree", HOME);
        succeed("git init -q --bare", origin);
        succeed(git, "add -A", HOME);
        succeed(git, "commit -q -m all");
        Path clone = work.resolve("a clone");
        succeed("git clone -q", origin.toUri(), clone);

        assertThat(succeed(clone.resolve("scripts/dualgap"), "demo").file("report.html"))
                .isNotEmptyFile();

        List<Object> maven = List.of("mvn -B -q", Path.of("-Dmaven.repo.local=" + repositoryWithoutDualgap()), "-f");
        succeed(maven, clone, "install -Dquick -Dmaven.test.skip -pl jobs -am");
        Path project = Files.move(clone.resolve("examples/library"), work.resolve("project"));
        // Of the 90 that reach or enter Paris, 70 go on to Brest, and so does that share of the 50 from Lyon.
        assertThat(succeed(maven, project, "compile exec:exec").out())
                .contains("converged")
                .containsPattern("Lyon\\|\\s*Brest\\|\\s*38\\.88");
    }

    /** Shares the downloads of the real local repository, and installs nothing into it. */
    private Path repositoryWithoutDualgap() throws IOException {
        Path real = Path.of(System.getProperty("dualgap.repository"));
        Path own = Files.createDirectories(work.resolve("repository/io")).getParent();
        try (Stream<Path> groups = Stream.concat(Files.list(real), Files.list(real.resolve("io")))) {
            for (Path group : groups.filter(each -> !each.endsWith("io") && !each.endsWith("dualgap"))
                    .toList()) {
                Files.createSymbolicLink(own.resolve(real.relativize(group)), group);
            }
        }
        return own;
    }
}
