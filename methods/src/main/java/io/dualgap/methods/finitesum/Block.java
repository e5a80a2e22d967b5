package io.dualgap.methods.finitesum;

import io.dualgap.methods.linalg.Rows;
import java.io.Serializable;

/**
 * One shard of a finite sum: its rows a, labels y and weights ω. A row of weight zero is ignored.
 *
 * @param index the shard's position, which seeds its random order
 */
public record Block(int index, Rows rows, double[] labels, double[] weights) implements Serializable {
    public int size() {
        return labels.length;
    }

    public Block withWeights(double[] newWeights) {
        return new Block(index, rows, labels, newWeights);
    }
}
