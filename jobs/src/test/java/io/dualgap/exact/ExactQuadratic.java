package io.dualgap.exact;

import java.util.stream.IntStream;

/**
 * g · d + ½ dᵀHd + Σ l1 |x + d| about a point x, perhaps with x + d ≥ 0, minimised by trying every pattern of signs.
 */
record ExactQuadratic(Exact[][] hessian, Exact[] gradient, double[] l1, boolean nonnegative) {
    /** By how much the target is lower than the point. */
    Exact gain(Exact[] point, Exact[] target) {
        Exact[] move = Exact.vector(point.length, j -> target[j].minus(point[j]));
        return Exact.sum(
                point.length,
                j -> point[j].abs()
                        .minus(target[j].abs())
                        .times(l1[j])
                        .minus(move[j].times(
                                gradient[j].plus(Exact.dot(hessian[j], move).times(0.5)))));
    }

    Exact[] minimum(Exact[] point) {
        return best(point, new int[point.length], 0);
    }

    private Exact[] best(Exact[] point, int[] signs, int next) {
        if (next == signs.length) {
            return within(point, signs);
        }
        Exact[] best = point;
        for (int sign = nonnegative ? 0 : l1[next] > 0 ? -1 : 1; sign <= 1; sign++) {
            signs[next] = sign;
            Exact[] found = best(point, signs, next + 1);
            best = gain(point, found).compareTo(gain(point, best)) > 0 ? found : best;
        }
        return best;
    }

    /** The stationary point with these signs, or the point itself if that breaks a bound. */
    private Exact[] within(Exact[] point, int[] signs) {
        int size = point.length;
        Exact[][] system = IntStream.range(0, size)
                .mapToObj(j -> signs[j] != 0 ? hessian[j] : Exact.vector(size, k -> k == j ? Exact.ONE : Exact.ZERO))
                .toArray(Exact[][]::new);
        Exact[] move = Exact.solve(
                system,
                Exact.vector(
                        size,
                        j -> (signs[j] == 0 ? point[j] : gradient[j].plus(Exact.of(signs[j] * l1[j]))).times(-1)));
        Exact[] target = Exact.vector(size, j -> signs[j] == 0 ? Exact.ZERO : point[j].plus(move[j]));
        return nonnegative && IntStream.range(0, size).anyMatch(j -> target[j].sign() < 0) ? point : target;
    }
}
