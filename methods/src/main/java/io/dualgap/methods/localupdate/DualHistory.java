package io.dualgap.methods.localupdate;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.smooth.Anderson;
import io.dualgap.methods.split.Metric;
import java.util.List;

/**
 * The driver's side of the extrapolation in a {@link DualRun}: the centres and images that the latest rounds led to,
 * and the weights that mix them into the next.
 */
final class DualHistory {
    /** An extrapolation is undone if it multiplies the squared residual by more than this. */
    private static final double MAX_GROWTH = 2;

    private final int memory;
    private final Anderson anderson = new Anderson();
    private List<double[]> centres = List.of();
    private List<double[]> images = List.of();
    private List<double[]> moves = List.of();
    private double lastResidual = Double.POSITIVE_INFINITY;

    DualHistory(int memory) {
        this.memory = memory;
    }

    boolean isEmpty() {
        return centres.isEmpty();
    }

    /** Makes room for one more round, and returns how many are kept beside it. */
    int makeRoom() {
        anderson.keep(Math.min(anderson.size(), memory - 1));
        return anderson.size();
    }

    /**
     * Adds a round, and returns the squared length of its centre's move.
     *
     * @param products the shards' share of the products of this round's residual with the kept ones and itself
     */
    double add(double[] centre, double[] image, double[] move, Metric metric, double[] products) {
        int kept = anderson.size();
        centres = DualShard.appended(centres, kept, centre);
        images = DualShard.appended(images, kept, image);
        moves = DualShard.appended(moves, kept, move);
        double[] force = metric.times(move);
        double[] ofCentre =
                moves.stream().mapToDouble(each -> Vectors.dot(each, force)).toArray();
        anderson.add(Vectors.plus(ofCentre, 1, products));
        return ofCentre[kept];
    }

    /** The weights of the kept rounds in the next, given the latest squared residual. */
    double[] weights(double residual) {
        int size = anderson.size();
        if (size > 2 && !(residual <= MAX_GROWTH * lastResidual)) {
            anderson.keep(0);
            return Vectors.unit(size, size - 2);
        }
        lastResidual = residual;
        return anderson.weights();
    }

    double[] centre(double[] weights) {
        return Vectors.combination(weights, centres.toArray(double[][]::new));
    }

    double[] image(double[] weights) {
        return Vectors.combination(weights, images.toArray(double[][]::new));
    }

    /** Residuals in different metrics cannot be compared. */
    void forget() {
        anderson.keep(0);
        lastResidual = Double.POSITIVE_INFINITY;
    }
}
