package io.dualgap.examples;

import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.Table;
import io.dualgap.methods.linalg.Vectors;
import java.util.List;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;

/** Examples whose features are one column of {@code ml.linalg} vectors, named by their index from 0. */
final class VectorSource extends RowSource {
    private final String vectors;

    VectorSource(Table table, String vectors, Examples.Columns columns) {
        super(table, columns);
        this.vectors = vectors;
    }

    /** A model's features are indices here, so no column has their names. */
    static Layout layout(Examples.Columns columns) {
        return TableSource.layout(
                columns.features() == null
                        ? columns
                        : new Examples.Columns(columns.label(), columns.weight(), List.of(), List.of()));
    }

    @Override
    public FeatureNames features() {
        return FeatureNames.BY_INDEX;
    }

    @Override
    FeatureFormat format() {
        String name = vectors;
        return cursor -> {
            int column = cursor.header().findNamed(name);
            return builder -> addFeatures(cursor, column, builder);
        };
    }

    private static void addFeatures(Cursor cursor, int column, BatchBuilder builder) {
        if (!(cursor.value(column) instanceof Vector vector)) {
            throw cursor.error("the row has no features");
        }
        int[] indices = vector instanceof SparseVector sparse ? sparse.indices() : null;
        double[] values = vector instanceof SparseVector sparse ? sparse.values() : vector.toArray();
        if (!Vectors.isFinite(values)) {
            throw cursor.error("a feature is not a finite number");
        }
        for (int k = 0; k < values.length; k++) {
            builder.add(indices == null ? k : indices[k], values[k]);
        }
    }
}
