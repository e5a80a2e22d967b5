package io.dualgap.examples;

import io.dualgap.InputException;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.shard.Batches;
import io.dualgap.text.Figures;
import io.dualgap.text.Ids;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.stream.DoubleStream;

/** Collects parsed rows into parts of bounded size, and checks what all formats have in common. */
final class BatchBuilder {
    private static final int ENTRIES_IN_PART = 1 << 24;
    private static final int MAX_CLASSES = 10_000;

    private final ExampleBatch.Form form;
    private final LongSupplier place;
    private final Function<String, InputException> error;
    private final SparseRows.Builder rows;
    private final DoubleStream.Builder labels = DoubleStream.builder();
    private final DoubleStream.Builder weights = DoubleStream.builder();
    private final Ids classes = new Ids();
    private final List<Long> firstPlaces = new ArrayList<>();
    private int count;

    private BatchBuilder(ExampleBatch.Form form, Input reader, int expectedEntries) {
        this.form = form;
        this.place = reader::place;
        this.error = reader::error;
        this.rows = new SparseRows.Builder(Math.min(ENTRIES_IN_PART + (1 << 16), expectedEntries));
    }

    /** One task's input. */
    interface Input {
        /** Adds the next row, or returns false at the end. */
        boolean readRow(BatchBuilder builder);

        long place();

        InputException error(String cause);

        /** A guess at the entries still to come, which saves growing the arrays. */
        default int expectedEntries() {
            return 1024;
        }
    }

    static Iterator<ExampleBatch> parts(ExampleBatch.Form form, Input reader) {
        return Batches.flatten(() -> {
            BatchBuilder builder = new BatchBuilder(form, reader, reader.expectedEntries());
            boolean more = true;
            while (more && builder.rows.entries() + builder.count < ENTRIES_IN_PART) {
                more = reader.readRow(builder);
            }
            return builder.count == 0 ? List.of() : List.of(builder.build());
        });
    }

    boolean labelsAreClasses() {
        return form.labels() == ExampleBatch.Labels.CLASSES;
    }

    /** Begins a row whose label is a class, or "" if it has none. */
    void beginRow(String label, double weight) {
        if (!label.isEmpty() && classes.find(label) == Ids.ABSENT) {
            if (classes.size() == MAX_CLASSES) {
                throw error.apply("more than " + MAX_CLASSES + " different labels; is this a regression?");
            }
            classes.add(label);
            firstPlaces.add(place.getAsLong());
        }
        beginRow(label.isEmpty() ? Double.NaN : classes.find(label), weight);
    }

    /** Begins a row whose label is a number, or NaN if it has none. */
    void beginRow(double label, double weight) {
        if (Double.isNaN(label) && form.labelsRequired()) {
            throw error.apply("the row has no label");
        }
        if (label < 0 && form.labels() == ExampleBatch.Labels.COUNTS) {
            throw error.apply("the count " + Figures.exact(label) + " is negative");
        }
        labels.add(label);
        weights.add(weight);
        if (form.intercept()) {
            rows.add(0, 1);
        }
    }

    /** Features must come in order. */
    void add(int feature, double value) {
        if (value != 0) {
            rows.add(feature + 1, value);
        }
    }

    void endRow() {
        rows.endRow();
        count++;
    }

    private ExampleBatch build() {
        return new ExampleBatch(
                rows.build(),
                labels.build().toArray(),
                weights.build().toArray(),
                List.copyOf(classes.names()),
                firstPlaces);
    }
}
