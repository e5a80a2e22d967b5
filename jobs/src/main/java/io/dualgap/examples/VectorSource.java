package io.dualgap.examples;

import io.dualgap.formats.matrix.LabelledRows;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Table;
import io.dualgap.methods.linalg.Vectors;
import org.apache.spark.ml.linalg.SparseVector;
import org.apache.spark.ml.linalg.Vector;

/** Examples whose features are one column of {@code ml.linalg} vectors, named by their index from 0. */
final class VectorSource extends RowSource {
    private final String vectors;

    VectorSource(Table table, String vectors, ColumnRoles roles) {
        super(table, roles, FeatureNames.BY_INDEX);
        this.vectors = vectors;
    }

    @Override
    FeatureFormat format() {
        String name = vectors;
        return cursor -> {
            int column = cursor.header().findNamed(name);
            return features -> addFeatures(cursor, column, features);
        };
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
}
