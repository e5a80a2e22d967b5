package io.dualgap.solve;

import io.dualgap.io.InputFile;
import io.dualgap.io.Quoted;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;

/**
 * The first lines of a Matrix Market file.
 *
 * @param mirror what an entry off the diagonal is multiplied by to give its mirror image: 0 in a general matrix
 * @param entries how many lines of data follow
 * @param lines how many lines the header takes
 */
record MarketHeader(boolean array, boolean pattern, int mirror, int rows, int columns, long entries, int lines)
        implements Serializable {
    private static final int MAX_CHARACTERS = 1 << 19;
    private static final long MAX_SIZE = 1 << 28;

    static boolean begins(InputFile file, Configuration hadoop) {
        return file.head(hadoop, 64).strip().toLowerCase(Locale.ROOT).matches("(?s)%+ ?matrixmarket.*");
    }

    static MarketHeader read(InputFile file, Configuration hadoop) {
        List<String> head =
                file.head(hadoop, MAX_CHARACTERS).lines().map(String::strip).toList();
        int banner = IntStream.range(0, head.size())
                .filter(line -> !head.get(line).isEmpty())
                .findFirst()
                .orElse(0);
        List<String> words = List.of(head.get(banner).toLowerCase(Locale.ROOT).split("\\s+", -1));
        boolean array = words.contains("array");
        if (words.contains("complex")
                || words.contains("hermitian")
                || array == words.contains("coordinate")
                || (array && words.contains("pattern"))) {
            throw file.error(
                    banner + 1L,
                    "expected a coordinate or array matrix of real, integer or pattern entries, but found "
                            + Quoted.text(head.get(banner)));
        }
        int line = IntStream.range(banner, head.size())
                .filter(k -> !head.get(k).isEmpty() && !head.get(k).startsWith("%"))
                .findFirst()
                .orElseThrow(() -> file.error(head.size(), "the line with the matrix's size is missing"));
        if (!head.get(line).matches(array ? "\\d{1,18}\\s+\\d{1,18}" : "\\d{1,18}(\\s+\\d{1,18}){2}")) {
            throw file.error(
                    line + 1L,
                    "expected the numbers of rows" + (array ? " and columns" : ", columns and entries") + ", but found "
                            + Quoted.text(head.get(line)));
        }
        long[] sizes = Arrays.stream(head.get(line).split("\\s+", -1))
                .mapToLong(Long::parseLong)
                .toArray();
        int mirror = words.contains("symmetric") ? 1 : words.contains("skew-symmetric") ? -1 : 0;
        if (Math.min(sizes[0], sizes[1]) < 1
                || Math.max(sizes[0], sizes[1]) > MAX_SIZE
                || (mirror != 0 && sizes[0] != sizes[1])) {
            throw file.error(
                    line + 1L,
                    "a matrix has from 1 to " + MAX_SIZE + " rows and columns, and a symmetric one as many of each");
        }
        long entries = !array ? sizes[2] : mirror == 0 ? sizes[0] * sizes[1] : sizes[0] * (sizes[0] + mirror) / 2;
        return new MarketHeader(
                array, words.contains("pattern"), mirror, (int) sizes[0], (int) sizes[1], entries, line + 1);
    }

    /** The first row that an array lists in a column. */
    int firstRow(int column) {
        return mirror == 0 ? 0 : mirror > 0 ? column : column + 1;
    }
}
