package io.dualgap.examples;

import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.formats.FileFormat;
import io.dualgap.formats.Input;
import io.dualgap.formats.file.ByteLines;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.RowPlaces;
import io.dualgap.formats.file.TextSplit;
import io.dualgap.formats.file.Whitespace;
import io.dualgap.text.Quoted;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** Examples as lines of {@code label index:value ...}. Each task parses its own range of bytes, in one pass. */
final class LibsvmSource implements ExampleSource {
    /** Leaves room for the intercept's column. */
    private static final long MAX_INDEX = Integer.MAX_VALUE - 2;

    private static final Pattern ENTRY = Pattern.compile("(^|\\h)(\\d++|qid):[^\\h:,;]++(,\\d++)?(\\h|$)");
    private static final Pattern TWO_LABELS = Pattern.compile("(?m)^\\d++,(?!\\d{3}\\h)\\d++\\h");
    private static final Pattern THREE_LABELS = Pattern.compile("(?m)^(?!\\d{1,3}(,\\d{3}){2,9}\\h)\\d++,\\d++,\\d");
    private static final Pattern POINT_VALUE = Pattern.compile(":-?\\d*+\\.\\d");
    private static final Pattern LABEL_ALONE = Pattern.compile("[-+\\d.eE]+");

    private final JavaSparkContext spark;
    private final String name;
    private final List<InputFile> files;
    private final ReadOptions options;
    private List<TextSplit> splits = List.of();

    LibsvmSource(SparkSession spark, String name, List<InputFile> files, ReadOptions options) {
        this.options = options;
        this.spark = JavaSparkContext.fromSparkContext(spark.sparkContext());
        this.name = name;
        this.files = files;
        if (options.decimalMark().isEmpty()
                && listsLabels(files.get(0).head(this.spark.hadoopConfiguration(), 1 << 16))) {
            throw new InputException(name + ": rows have lists of labels, such as 1,2, but a model takes one"
                    + " label a row; if that is a number, say --decimal comma");
        }
    }

    /** A label 1,2 is no number where the values have decimal points, or another label is 1,2,5. */
    private static boolean listsLabels(String head) {
        String rows = head.replaceAll("#.*", "");
        return THREE_LABELS.matcher(rows).find()
                || (TWO_LABELS.matcher(rows).find() && POINT_VALUE.matcher(rows).find());
    }

    /** Plain text is LIBSVM too if it begins with a row, however damaged, or a label alone. A table has a header. */
    static boolean recognises(Input input) {
        if (input.format() != FileFormat.TEXT) {
            return input.format() == FileFormat.LIBSVM;
        }
        return input.files()
                .get(0)
                .head(input.hadoop(), 1 << 16)
                .lines()
                .map(line -> Whitespace.trim(line.replaceFirst("#.*", "")))
                .filter(line -> !line.isEmpty())
                .findFirst()
                .map(line ->
                        ENTRY.matcher(line).find() || LABEL_ALONE.matcher(line).matches())
                .orElse(true);
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String label() {
        return "label";
    }

    @Override
    public JavaSparkContext context() {
        return spark;
    }

    /** By the colons in the first lines. Compressed files have more than this. */
    @Override
    public double expectedEntries() {
        String head = files.get(0).head(spark.hadoopConfiguration(), 1 << 16);
        return head.chars().filter(c -> c == ':').count()
                * files.stream().mapToDouble(InputFile::length).sum()
                / (1 + head.length());
    }

    @Override
    public FeatureNames features() {
        return FeatureNames.BY_INDEX;
    }

    @Override
    public String describe(long place) {
        return splits.get(RowPlaces.part(place)).describe(RowPlaces.row(place), spark.hadoopConfiguration());
    }

    @Override
    public JavaRDD<ExampleBatch> parts(ExampleBatch.Form form, OptionalInt tasks) {
        splits = TextSplit.of(spark, files, options, tasks);
        return TextSplit.readEach(
                spark, splits, (index, lines) -> BatchBuilder.parts(form, new LineReader(lines, index)));
    }

    private static final class LineReader implements BatchBuilder.Input {
        private final ByteLines lines;
        private final int index;
        private long bytesToExpect;
        private int[] indices = new int[64];
        private double[] values = new double[64];

        LineReader(ByteLines lines, int index) {
            this.lines = lines;
            this.index = index;
            this.bytesToExpect = lines.length();
        }

        @Override
        public int expectedEntries() {
            int expected = (int) Math.min(Integer.MAX_VALUE, 1024 + bytesToExpect / 10);
            bytesToExpect = 0;
            return expected;
        }

        @Override
        public boolean readRow(BatchBuilder builder) {
            do {
                if (!lines.next()) {
                    return false;
                }
            } while (!lines.hasWord());
            readLabel(builder);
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
                builder.add(indices[k], values[k]);
            }
            builder.endRow();
            return true;
        }

        private void readLabel(BatchBuilder builder) {
            String word = lines.peekWord();
            if (word.indexOf(':') >= 0) {
                builder.beginRow(Double.NaN, 1);
            } else if (builder.labelsAreClasses()) {
                builder.beginRow(lines.word(), 1);
            } else {
                builder.beginRow(lines.number(), 1);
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
            return RowPlaces.of(index, lines.line());
        }

        @Override
        public InputException error(String cause) {
            return lines.error(cause);
        }
    }
}
