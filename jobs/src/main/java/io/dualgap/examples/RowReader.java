package io.dualgap.examples;

import io.dualgap.InputException;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Header;
import java.util.function.Consumer;

/** Reads the label and weight of a table's rows, and leaves the features to its caller. */
final class RowReader implements BatchBuilder.Input {
    private final Cursor cursor;
    private final int label;
    private final int weight;
    private final Consumer<BatchBuilder> addFeatures;

    RowReader(Cursor cursor, Examples.Columns columns, Consumer<BatchBuilder> addFeatures) {
        this.addFeatures = addFeatures;
        this.cursor = cursor;
        this.label = cursor.header().findNamed(columns.labelOrUsual());
        this.weight = columns.weight() == null ? Header.ABSENT : cursor.header().findNamed(columns.weight());
    }

    @Override
    public boolean readRow(BatchBuilder builder) {
        if (!cursor.next()) {
            return false;
        }
        double rowWeight = weight == Header.ABSENT ? 1 : cursor.nonNegative(weight);
        if (builder.labelsAreClasses()) {
            builder.beginRow(cursor.text(label), rowWeight);
        } else {
            builder.beginRow(cursor.numberOrNaN(label), rowWeight);
        }
        addFeatures.accept(builder);
        builder.endRow();
        return true;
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
