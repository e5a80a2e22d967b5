package io.dualgap.formats.file;

import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;

/**
 * The start of a file, by which its format is told.
 *
 * @param bytes unpacked, with one character for each byte
 * @param lines the whole ones of the text, trimmed
 * @param content the first of those that are neither blank nor comments
 */
public record FileHead(
        InputFile file, Configuration hadoop, String bytes, String text, List<String> lines, String content) {
    private static final int LENGTH = 1 << 15;
    private static final int BYTES = 1 << 12;
    private static final int LINES_EXAMINED = 50;
    private static final Pattern LABEL = Pattern.compile("[-+]?[\\d.,]++([eE][-+]?\\d++)?");
    private static final Pattern FEATURE = Pattern.compile("(\\d++|qid):" + LABEL.pattern());
    private static final Pattern METIS_SIZES = Pattern.compile("\\d{1,9}\\h++\\d{1,9}(\\h++[01]{1,3})?");

    public static FileHead of(InputFile file, Configuration hadoop) {
        byte[] first = file.firstBytes(hadoop, BYTES);
        String bytes = new String(first, StandardCharsets.ISO_8859_1);
        String text = bytes.indexOf('\0') >= 0 && !TextDecoder.isWide(first) ? "\0" : file.head(hadoop, LENGTH);
        List<String> all = text.lines().map(Whitespace::trim).toList();
        List<String> lines = text.length() < LENGTH || all.size() < 2 ? all : all.subList(0, all.size() - 1);
        String content = lines.stream()
                .filter(line -> !line.isEmpty() && !isComment(line))
                .limit(LINES_EXAMINED)
                .collect(Collectors.joining("\n"));
        return new FileHead(file, hadoop, bytes, text, lines, content);
    }

    public boolean begins(String magic) {
        return bytes.startsWith(magic);
    }

    public boolean isBinary() {
        return text.indexOf('\0') >= 0;
    }

    /** The lines above the first that has content, blank ones too. A mark // is given as #. */
    public List<String> comments() {
        return lines.stream()
                .takeWhile(line -> line.isEmpty() || isComment(line))
                .map(line -> line.replaceFirst("^//", "#"))
                .toList();
    }

    public static boolean isComment(String line) {
        return hasCommentMark(line) || line.equals("//");
    }

    public static boolean hasCommentMark(String line) {
        return line.startsWith("#") || line.startsWith("%") || line.startsWith("// ");
    }

    /** Whether the rows are {@code label index:value ...}, as in LIBSVM. */
    public boolean listsFeatures() {
        List<List<String>> rows = content.lines()
                .map(line -> Whitespace.words(line.replaceFirst("#.*", ""), "", 3))
                .filter(words -> !words.isEmpty())
                .toList();
        return rows.stream().anyMatch(words -> words.size() > 1)
                && rows.stream()
                        .allMatch(words -> LABEL.matcher(words.get(0)).matches()
                                && words.stream().skip(1).allMatch(FEATURE.asMatchPredicate()));
    }

    /**
     * Whether, as in METIS, the numbers of nodes and edges are followed by a line of neighbours for each node. The
     * format has no banner. It shows in that every neighbour names the node back, and that the sizes are right.
     */
    public boolean listsNeighbours() {
        List<String> rows = lines.stream()
                .dropWhile(line -> line.isEmpty() || isComment(line))
                .filter(line -> !line.startsWith("%"))
                .toList();
        if (rows.isEmpty() || !METIS_SIZES.matcher(rows.get(0)).matches()) {
            return false;
        }
        int[] sizes = Whitespace.words(rows.get(0) + " 0", "", 3).stream()
                .mapToInt(Integer::parseInt)
                .toArray();
        int nodeValues = sizes[2] / 100 + sizes[2] / 10 % 10;
        int stride = 1 + sizes[2] % 10;
        Set<List<Integer>> arcs = new HashSet<>();
        for (int node = 1; node < rows.size(); node++) {
            List<String> words = Whitespace.words(rows.get(node), "", LENGTH);
            for (int k = nodeValues; k < words.size(); k += stride) {
                int neighbour = words.get(k).matches("\\d{1,9}") ? Integer.parseInt(words.get(k)) : 0;
                if (neighbour < 1 || neighbour == node || Math.max(node, neighbour) > sizes[0]) {
                    return false;
                }
                arcs.add(List.of(node, neighbour));
            }
        }
        List<List<Integer>> seen =
                arcs.stream().filter(arc -> arc.get(1) < rows.size()).toList();
        return seen.stream().allMatch(arc -> arcs.contains(List.of(arc.get(1), arc.get(0))))
                && (text.length() < LENGTH
                        ? !arcs.isEmpty() && seen.size() == arcs.size() && arcs.size() == 2L * sizes[1]
                        : seen.size() > LINES_EXAMINED);
    }
}
