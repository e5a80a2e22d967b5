package io.dualgap.formats.matrix;

import io.dualgap.formats.FileFormat;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.InputLimits;
import io.dualgap.formats.file.Lines;
import io.dualgap.formats.file.Whitespace;
import io.dualgap.text.Quoted;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;

/**
 * The first lines of a Matrix Market file.
 *
 * @param mirror what an entry off the diagonal is multiplied by to give its mirror image: 0 in a general matrix
 * @param entries how many lines of data follow
 * @param lines how many lines the header takes
 */
public record MarketHeader(boolean array, boolean pattern, int mirror, int rows, int columns, long entries, long lines)
        implements Serializable {
    public static MarketHeader read(InputFile file, Configuration hadoop) {
        try (Lines lines = new Lines(file, hadoop)) {
            return read(lines);
        }
    }

    /** Reads up to the line with the size. */
    static MarketHeader read(Lines lines) {
        boolean more = true;
        while (more && !FileFormat.isMarketBanner(lines.text())) {
            more = lines.next();
        }
        List<String> words = Whitespace.words(lines.text().toLowerCase(Locale.ROOT), "", 10);
        boolean array = words.contains("array");
        int mirror = words.contains("symmetric") ? 1 : words.contains("skew-symmetric") ? -1 : 0;
        if (words.contains("complex")
                || words.contains("hermitian")
                || (mirror == 0 && words.stream().anyMatch(word -> word.matches("sym.*|skew.*")))
                || array == words.contains("coordinate")
                || (array && words.contains("pattern"))) {
            throw lines.error("expected a coordinate or array matrix of real, integer or pattern entries, but found "
                    + Quoted.text(lines.text()));
        }
        long[] sizes = sizes(lines, array);
        if (Math.min(sizes[0], sizes[1]) < 1
                || Math.max(sizes[0], sizes[1]) > InputLimits.DIMENSION
                || (mirror != 0 && sizes[0] != sizes[1])) {
            throw lines.error("a matrix has from 1 to " + InputLimits.DIMENSION
                    + " rows and columns, and a symmetric one as many of each");
        }
        long entries = !array ? sizes[2] : mirror == 0 ? sizes[0] * sizes[1] : sizes[0] * (sizes[0] + mirror) / 2;
        return new MarketHeader(
                array, words.contains("pattern"), mirror, (int) sizes[0], (int) sizes[1], entries, lines.number());
    }

    private static long[] sizes(Lines lines, boolean array) {
        if (!lines.nextContent("%")) {
            throw lines.error("the line with the matrix's size is missing");
        }
        List<String> words = Whitespace.words(lines.text(), "", 4);
        if (words.size() != (array ? 2 : 3) || !words.stream().allMatch(word -> word.matches("\\d{1,18}"))) {
            throw lines.error("expected the numbers of rows" + (array ? " and columns" : ", columns and entries")
                    + ", but found " + Quoted.text(lines.text()));
        }
        return words.stream().mapToLong(Long::parseLong).toArray();
    }

    /** Refuses a file that is cut short, or runs on. */
    void checkEntries(InputFile file, long found) {
        if (found != entries) {
            throw file.error(lines, "the size promises " + entries + " entries, but the file has " + found);
        }
    }

    /** The first row that an array lists in a column. */
    int firstRow(int column) {
        return mirror == 0 ? 0 : mirror > 0 ? column : column + 1;
    }
}
