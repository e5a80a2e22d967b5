package io.dualgap.formats.matrix;

import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.formats.FileFormat;
import io.dualgap.formats.Input;
import io.dualgap.formats.file.ByteLines;
import io.dualgap.formats.file.RowPlaces;
import io.dualgap.formats.file.Whitespace;
import io.dualgap.text.Quoted;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Lines of {@code label index:value ...}, straight from the bytes. */
public final class LibsvmRows implements LabelledRows {

    /** Leaves room for the intercept's column. */
    private static final long MAX_INDEX = Integer.MAX_VALUE - 2;

    private static final Pattern ENTRY = Pattern.compile("(^|\\h)(\\d++|qid):[^\\h:,;]++(,\\d++)?(\\h|$)");
    private static final Pattern TWO_LABELS = Pattern.compile("(?m)^\\d++,(?!\\d{3}\\h)\\d++\\h");
    private static final Pattern THREE_LABELS = Pattern.compile("(?m)^(?!\\d{1,3}(,\\d{3}){2,9}\\h)\\d++,\\d++,\\d");
    private static final Pattern POINT_VALUE = Pattern.compile(":-?\\d*+\\.\\d");
    private static final Pattern LABEL_ALONE = Pattern.compile("[-+\\d.eE]+");

    private final ByteLines lines;
    private final int split;
    private int[] indices = new int[64];
    private double[] values = new double[64];

    public LibsvmRows(ByteLines lines, int split) {
        this.lines = lines;
        this.split = split;
    }

    /** A label 1,2 is no number where the values have decimal points, or another label is 1,2,5. */
    public static void requireSingleLabels(Input input, ReadOptions options) {
        String rows = input.head().replaceAll("#.*", "");
        boolean lists = THREE_LABELS.matcher(rows).find()
                || (TWO_LABELS.matcher(rows).find() && POINT_VALUE.matcher(rows).find());
        InputException.require(
                !lists || options.decimalMark().isPresent(),
                input.path() + ": rows have lists of labels, such as 1,2, but a model takes one"
                        + " label a row; if that is a number, say --decimal comma");
    }

    /** Plain text is LIBSVM too if it begins with a row, however damaged, or a label alone. A table has a header. */
    public static boolean recognises(Input input) {
        if (input.format() != FileFormat.TEXT) {
            return input.format() == FileFormat.LIBSVM;
        }
        return input.head()
                .lines()
                .map(line -> Whitespace.trim(line.replaceFirst("#.*", "")))
                .filter(line -> !line.isEmpty())
                .findFirst()
                .map(line ->
                        ENTRY.matcher(line).find() || LABEL_ALONE.matcher(line).matches())
                .orElse(true);
    }

    /** By the colons in the first lines. Compressed files have more than this. */
    public static double expectedEntries(Input input) {
        String head = input.head();
        return head.chars().filter(c -> c == ':').count() * input.bytes() / (1 + head.length());
    }

    @Override
    public boolean next() {
        while (lines.next()) {
            if (lines.hasWord()) {
                return true;
            }
        }
        return false;
    }

    @Override
    public double weight() {
        return 1;
    }

    @Override
    public String labelText() {
        return hasLabel() ? lines.word() : "";
    }

    @Override
    public double labelNumber() {
        return hasLabel() ? lines.number() : Double.NaN;
    }

    private boolean hasLabel() {
        return lines.peekWord().indexOf(':') < 0;
    }

    @Override
    public void readFeatures(Features features) {
        int count = 0;
        boolean ascending = true;
        while (lines.hasWord()) {
            long feature = lines.digitsThen(':');
            if (feature < 0 || feature > MAX_INDEX) {
                skipQueryId(feature);
                continue;
            }
            if (count == indices.length) {
                indices = Arrays.copyOf(indices, 2 * count);
                values = Arrays.copyOf(values, 2 * count);
            }
            ascending &= count == 0 || feature > indices[count - 1];
            indices[count] = (int) feature;
            values[count++] = lines.number();
        }
        if (!ascending) {
            sort(count);
        }
        for (int k = 0; k < count; k++) {
            features.add(indices[k], values[k]);
        }
    }

    /** Anything else that is no entry is an error. */
    private void skipQueryId(long feature) {
        if (feature > MAX_INDEX) {
            throw error("the index " + feature + " is above " + MAX_INDEX);
        }
        String word = lines.word();
        if (!word.startsWith("qid:")) {
            throw error("expected index:value, but found " + Quoted.text(word));
        }
    }

    private void sort(int count) {
        Map<Integer, Double> row = new TreeMap<>();
        for (int k = 0; k < count; k++) {
            if (row.put(indices[k], values[k]) != null) {
                throw error("the index " + indices[k] + " is given twice");
            }
        }
        int k = 0;
        for (Map.Entry<Integer, Double> entry : row.entrySet()) {
            indices[k] = entry.getKey();
            values[k++] = entry.getValue();
        }
    }

    @Override
    public long place() {
        return RowPlaces.of(split, lines.line());
    }

    @Override
    public InputException error(String cause) {
        return lines.error(cause);
    }
}
