package io.dualgap.methods.prox;

import io.dualgap.methods.linalg.Vectors;

/** ‖x‖₁ ≤ radius. */
public record L1Ball(double radius) implements BoundedSet {
    @Override
    public double[] prox(double[] point, double step) {
        double[] sizes = Vectors.of(point.length, j -> Math.abs(point[j]));
        if (Vectors.sum(sizes) <= radius) {
            return point;
        }
        double[] shrunk = new Simplex(radius).prox(sizes, step);
        return Vectors.of(point.length, j -> Math.copySign(shrunk[j], point[j]));
    }

    @Override
    public double[] vertex(double[] slope) {
        int steepest = Vectors.argLargest(slope);
        return Vectors.times(-Math.copySign(radius, slope[steepest]), Vectors.unit(slope.length, steepest));
    }

    @Override
    public double diameter() {
        return 2 * radius;
    }
}
