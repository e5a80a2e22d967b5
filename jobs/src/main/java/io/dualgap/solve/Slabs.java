package io.dualgap.solve;

import io.dualgap.formats.matrix.MatrixFile;
import io.dualgap.methods.linalg.Entries;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Ranges;
import io.dualgap.methods.system.Slab;
import io.dualgap.methods.system.SystemSpec;
import io.dualgap.partitioning.EntryShuffle;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.partitioning.Sums;
import io.dualgap.partitioning.checkpoint.Fingerprint;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;

/**
 * Cuts a matrix into shards of about equal entries: by columns where its rows are constraints, and otherwise by rows.
 */
final class Slabs {
    private Slabs() {}

    /** The rows of {@code c}, if there is one, go below those of {@code a}. */
    static SparkShards<Slab> of(MatrixFile a, Optional<MatrixFile> c, Shared<SystemSpec> spec, int count) {
        SystemSpec known = spec.get();
        boolean byColumn = known.goal().isConstrained();
        JavaRDD<Entries> upper = oriented(a.parts(), 0, byColumn);
        JavaRDD<Entries> parts = c.map(
                        below -> upper.union(oriented(below.parts(), known.rows() - known.inequalities(), byColumn)))
                .orElse(upper);
        int vectors = known.vectors();
        double[] work = count == 1
                ? new double[vectors]
                : Sums.inOrder(
                        parts,
                        part -> {
                            double[] entries = new double[vectors];
                            part.forEach((vector, index, value) -> entries[vector]++);
                            return entries;
                        },
                        vectors);
        Ranges ranges = Ranges.balanced(Vectors.plus(work, 1, Vectors.filled(vectors, 1)), count);
        return SparkShards.cache(EntryShuffle.of(
                parts,
                ranges.count(),
                dealt -> (vector, index, value) ->
                        dealt.get(ranges.rangeOf(vector)).add(vector, index, value),
                (range, own) -> spec.get()
                        .slab(ranges.start(range), Entries.toRows(own, ranges.start(range), ranges.end(range)))));
    }

    private static JavaRDD<Entries> oriented(JavaRDD<Entries> parts, int firstRow, boolean byColumn) {
        return !byColumn
                ? parts
                : parts.map(part -> {
                    Entries turned = new Entries();
                    part.forEach((row, column, value) -> turned.add(column, firstRow + row, value));
                    return turned;
                });
    }

    static long fingerprint(SparkShards<Slab> slabs, SystemSpec spec) {
        long matrix = Fingerprint.ofAll(slabs.rdd(), slab -> {
            SparseRows vectors = slab.vectors();
            long sum = 0;
            for (int k = 0; k < vectors.rows(); k++) {
                for (int entry = vectors.start(k); entry < vectors.start(k + 1); entry++) {
                    sum += new Fingerprint()
                            .add(slab.first() + k)
                            .add(vectors.columns()[entry])
                            .addNumber(vectors.values()[entry])
                            .value();
                }
            }
            return sum;
        });
        return new Fingerprint()
                .add(matrix)
                .add(spec.inequalities())
                .addNumbers(spec.rhs())
                .addNumbers(spec.prior())
                .addNumbers(spec.cost())
                .addNumbers(spec.bounds().lower())
                .addNumbers(spec.bounds().upper())
                .value();
    }
}
