package io.dualgap.methods.system;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.methods.shard.Shards;
import java.util.Optional;
import java.util.stream.IntStream;

/** Tests a sharded square matrix for symmetry, by its products with a random vector from either side. */
public final class Symmetry {
    private static final double ROUNDING = 1e-10;

    private Symmetry() {}

    /** Names an entry that differs from its mirror image, if one does. */
    public static Optional<String> flaw(Shards<Slab> rows, int size) {
        double[] probe = Seeds.random(0).doubles(size, 1, 2).toArray();
        double[] differences = Vectors.minus(Slab.products(rows, probe), Slab.combination(rows, size, probe));
        double[] norms = Vectors.power(Slab.squares(rows, size), 0.5);
        return IntStream.range(0, size)
                .filter(i -> Math.abs(differences[i]) > ROUNDING * norms[i])
                .boxed()
                .findFirst()
                .map(i -> {
                    double[] row = Slab.combination(rows, size, Vectors.unit(size, i));
                    double[] column = Slab.products(rows, Vectors.unit(size, i));
                    int j = Vectors.argLargest(Vectors.minus(row, column));
                    return "entry (" + (i + 1) + ", " + (j + 1) + ") is " + row[j] + " and entry (" + (j + 1) + ", "
                            + (i + 1) + ") is " + column[j];
                });
    }
}
