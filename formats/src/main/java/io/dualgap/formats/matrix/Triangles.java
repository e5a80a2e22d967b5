package io.dualgap.formats.matrix;

import io.dualgap.InputException;
import io.dualgap.methods.linalg.Entries;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.partitioning.EntryShuffle;
import io.dualgap.partitioning.Tasks;
import java.io.Serializable;
import org.apache.spark.api.java.JavaRDD;

/**
 * Completes a symmetric or skew matrix, or an undirected graph. Its file should list each pair once, but some list both
 * (i, j) and (j, i). Those are one entry, and must agree.
 */
public final class Triangles {
    private static final double ROUNDING = 1e-12;

    private Triangles() {}

    /** The error for an entry that its mirror image contradicts. Indices count from 0. */
    @FunctionalInterface
    public interface Conflict extends Serializable {
        InputException between(int row, int column);
    }

    /**
     * Gives both triangles.
     *
     * @param parts one element in each partition, as in the result
     * @param sign what an entry is multiplied by to give its mirror image
     */
    public static JavaRDD<Entries> completed(JavaRDD<Entries> parts, int size, int sign, Conflict conflict) {
        int sides = Tasks.overEach(parts, Triangles::sides).stream().reduce(0, (a, b) -> a | b);
        return mirrored(sides == 3 ? merged(parts, size, sign, conflict) : parts, sign);
    }

    /** Adds the mirror image of every entry off the diagonal, whatever else is listed. */
    public static JavaRDD<Entries> mirrored(JavaRDD<Entries> parts, int sign) {
        return parts.map(part -> {
            Entries both = new Entries();
            part.forEach((row, column, value) -> {
                both.add(row, column, value);
                both.add(column, row, row == column ? 0 : sign * value);
            });
            return both.trimmed();
        });
    }

    /** A bit for each triangle that has entries. */
    private static int sides(Entries part) {
        int[] sides = {0};
        part.forEach((row, column, value) -> sides[0] |= row > column ? 1 : row < column ? 2 : 0);
        return sides[0];
    }

    /**
     * The lower triangle. Pairs are dealt out by their smaller index, and the larger one is doubled to hold the side,
     * so that sorting puts an entry beside its mirror image.
     */
    private static JavaRDD<Entries> merged(JavaRDD<Entries> parts, int size, int sign, Conflict conflict) {
        int count = parts.getNumPartitions();
        return EntryShuffle.of(
                parts,
                count,
                dealt -> (row, column, value) -> dealt.get(Math.min(row, column) % count)
                        .add(
                                Math.min(row, column) / count,
                                row < column ? 2 * column + 1 : 2 * row,
                                row < column ? sign * value : value),
                (index, own) -> paired(Entries.toRows(own, 0, size / count + 1), index, count, conflict));
    }

    private static Entries paired(SparseRows sorted, int index, int count, Conflict conflict) {
        Entries lower = new Entries();
        int[] keys = sorted.columns();
        double[] values = sorted.values();
        for (int own = 0; own < sorted.rows(); own++) {
            int column = own * count + index;
            for (int k = sorted.start(own); k < sorted.start(own + 1); k++) {
                if (k == sorted.start(own) || keys[k] / 2 != keys[k - 1] / 2) {
                    lower.add(keys[k] / 2, column, values[k]);
                } else if (Math.abs(values[k] - values[k - 1]) > ROUNDING * Math.abs(values[k])) {
                    throw conflict.between(keys[k] / 2, column);
                }
            }
        }
        return lower;
    }
}
