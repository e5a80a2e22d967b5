package io.dualgap.examples;

import io.dualgap.InputException;
import io.dualgap.formats.matrix.LabelledRows;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.table.Table;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.partitioning.Tasks;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import java.io.Serializable;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;

/** Examples that are the rows of a table. Their features are columns of numbers and words, or one column of vectors. */
final class RowSource extends ExampleSource {

    private final Table table;
    private final ColumnRoles roles;
    private final FeatureFormat format;

    /** Looks at a part's header, and returns the action that reads the current row's features. */
    @FunctionalInterface
    interface FeatureFormat extends Serializable {
        Consumer<LabelledRows.Features> bind(Cursor cursor);

        default FeatureFormat expecting(List<String> words) {
            return cursor -> {
                cursor.expect(Ids.of(words));
                return bind(cursor);
            };
        }
    }

    RowSource(Table table, ColumnRoles roles, FeatureNames features, FeatureFormat format) {
        super(table.spark(), table.name(), roles.label(), features);
        this.table = table;
        this.format = format;
        this.roles = roles;
    }

    private static Tasks.Work<Header, Integer> finding(Optional<String> column) {
        return column.<Tasks.Work<Header, Integer>>map(name -> header -> header.findNamed(name))
                .orElse(header -> Header.ABSENT);
    }

    @Override
    public Optional<String> offset() {
        return roles.offset();
    }

    /** The features are one column of {@code ml.linalg} vectors, and are named by their index from 0. */
    static RowSource ofVectors(Table table, String vectors, ColumnRoles roles) {
        Header header = table.header();
        Set<Integer> taken = Stream.of(roles.others(), List.of(vectors), table.indexColumns())
                .flatMap(Collection::stream)
                .map(header::findNamed)
                .collect(Collectors.toSet());
        List<String> unread = IntStream.range(0, header.size())
                .filter(column -> !taken.contains(column))
                .mapToObj(header.names()::get)
                .toList();
        InputException.require(
                roles.words().declared().isEmpty(),
                table.name() + ": the features are the vectors " + Quoted.text(vectors)
                        + ", so --words does not apply");
        List<String> warnings = unread.isEmpty() || roles.modelFeatures().isPresent()
                ? List.of()
                : List.of(table.name() + ": the features are the vectors " + Quoted.text(vectors)
                        + ", so these columns are not read: " + Quoted.list(unread));
        return new RowSource(table, roles, new FeatureNames.ByIndex(warnings), cursor -> {
            int column = cursor.header().findNamed(vectors);
            return features -> addFeatures(cursor, column, features);
        });
    }

    /** 1 for the text true, 0 for false, and NaN for any other cell. */
    static double truthAt(Cursor cursor, int column) {
        if (column != Header.ABSENT && cursor.value(column) instanceof String text && Cursor.isTruthValue(text)) {
            return Boolean.parseBoolean(text) ? 1 : 0;
        }
        return Double.NaN;
    }

    private static void addFeatures(Cursor cursor, int column, LabelledRows.Features features) {
        if (!(cursor.value(column) instanceof Vector vector)) {
            throw cursor.error("the row has no features");
        }

        double[] values = vector instanceof SparseVector sparse ? sparse.values() : vector.toArray();
        if (!Vectors.isFinite(values)) {
            throw cursor.error("a feature is not a finite number");
        }
        for (int k = 0; k < values.length; k++) {
            features.add(vector instanceof SparseVector sparse ? sparse.indices()[k] : k, values[k]);
        }
    }

    @Override
    public String describe(long place) {
        return table.places().describe(place);
    }

    @Override
    public JavaRDD<ExampleBatch> batches(ExampleBatch.Form form, Optional<Integer> tasks) {
        String label = label();
        Tasks.Work<Header, Integer> weight = finding(roles.weight());
        Tasks.Work<Header, Integer> offset = finding(roles.offset());
        FeatureFormat features = format;
        return table.mapParts(cursor -> {
            Header header = cursor.header();
            return BatchBuilder.batches(
                    form,
                    new Rows(
                            cursor,
                            header.findNamed(label),
                            weight.apply(header),
                            offset.apply(header),
                            features.bind(cursor)),
                    0);
        });
    }

    private record Rows(
            Cursor cursor, int labelColumn, int weightColumn, int offsetColumn, Consumer<LabelledRows.Features> format)
            implements LabelledRows {
        @Override
        public boolean next() {
            return cursor.next();
        }

        @Override
        public double weight() {
            return weightColumn == Header.ABSENT ? 1 : cursor.nonNegative(weightColumn);
        }

        @Override
        public double offset() {
            return offsetColumn == Header.ABSENT ? Double.NaN : cursor.number(offsetColumn);
        }

        @Override
        public String labelText() {
            return cursor.text(labelColumn);
        }

        @Override
        public double labelNumber() {
            double truth = truthAt(cursor, labelColumn);
            return Double.isNaN(truth) ? cursor.numberOrNaN(labelColumn) : truth;
        }

        @Override
        public void readFeatures(Features features) {
            format.accept(features);
        }

        @Override
        public long place() {
            return cursor.place();
        }

        @Override
        public InputException error(String cause) {
            return cursor.error(cause);
        }
    }
}
