package io.dualgap.formats;

import io.dualgap.ProcessTest;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Each stated limit is met with a message, in the smallest heap that Spark starts in. */
class LimitsSlowIT extends ProcessTest {
    private static final String MARKET = "%%MatrixMarket matrix coordinate real general\n";

    static Stream<Arguments> cases() {
        String route = "route --matrix pairs.csv --links";
        String rhs = "solve --objective norm --matrix one.mtx --rhs";
        String matrix = "solve --objective norm --rhs 1 --matrix";
        return Stream.of(
                Arguments.of(route, "src,dst\n", "x", 300, "line 2: the line is longer than 32 MB"),
                Arguments.of(route, "", "x,", 30, "line 1: over 2097152 cells"),
                Arguments.of(route, "src,dst\n\"", "x\n", 300, "line 2: too many cells, or a cell of over 65536"),
                Arguments.of(route, "src,dst\n", "a,b\n", 300, "links do not fit the driver"),
                Arguments.of(route, "<END OF METADATA>\n", "1 ", 300, "line 2: the line is longer"),
                Arguments.of(route, "graph [\n", "a [\n", 1, "nested more than 100"),
                Arguments.of(route, "graph [\n", "node [ id 1 ]\n", 300, "do not fit the driver"),
                Arguments.of(route, "<graphml>", "<a>\n", 1, "nested more than 100"),
                Arguments.of(route, "<graphml><!--", "x\n", 300, "a tag or comment of over"),
                Arguments.of("predict --data pairs.csv --model", "", "[", 1, "line 1: not valid JSON"),
                Arguments.of("fit --loss squared --data", "1 1:1\n1 ", "1", 300, "line 2: the line is longer"),
                Arguments.of("rank --edges", "gz", "\n", 300, "unpacks to over 200 times"),
                Arguments.of(matrix, MARKET + "3000000000 1 1\n", "", 0, "line 2: a matrix has from 1 to"),
                Arguments.of(matrix, MARKET + "200000000 200000000 1\n1 1 1\n", "", 0, "raise --driver-memory"),
                Arguments.of(rhs, MARKET + "200000000 1 1\n1 1 1\n", "", 0, "line 2: more than"));
    }

    /** The file is its start and then so many megabytes of one piece. The start "gz" asks for compression instead. */
    @ParameterizedTest(name = "{0}: {4}")
    @MethodSource("cases")
    void isRefused(String command, String start, String piece, int megabytes, String cause) throws Exception {
        Files.writeString(work.resolve("pairs.csv"), "src,dst,demand\na,b,1\n");
        Files.writeString(work.resolve("one.mtx"), MARKET + "1 1 1\n1 1 1\n");
        boolean packed = start.equals("gz");
        try (OutputStream file = Files.newOutputStream(work.resolve("large"));
                OutputStream output = packed ? new GZIPOutputStream(file) : file) {
            output.write((packed ? "" : start).getBytes(StandardCharsets.UTF_8));
            for (int k = 0; k < megabytes; k++) {
                output.write(piece.repeat((1 << 20) / piece.length()).getBytes(StandardCharsets.UTF_8));
            }
        }
        launch("out", command, "large --driver-memory 512m").refused("large", cause);
    }
}
