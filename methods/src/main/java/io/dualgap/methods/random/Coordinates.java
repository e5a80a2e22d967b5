package io.dualgap.methods.random;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.smooth.SmoothProblem;

/**
 * A function whose partial derivatives are cheap, given a linear image of the point that is kept up to date beside it.
 */
public interface Coordinates {
    /** For each coordinate, the Lipschitz constant of its partial derivative along itself. */
    double[] smoothness();

    /** Whether the coordinates must stay at 0 or above. Their smoothness must then be alike. */
    default boolean isNonnegative() {
        return false;
    }

    int imageLength();

    /** Adds to an image the change that a move of one coordinate makes. */
    void addToImage(int coordinate, double move, double[] image);

    /** The partial derivative at the point first + factor · second. */
    double partial(int coordinate, Tracked first, double factor, Tracked second);

    /** A point and its image. */
    record Tracked(double[] point, double[] image) {}

    /** For a function with no such structure, each partial derivative costs a whole gradient. */
    static Coordinates of(SmoothProblem problem) {
        return new Coordinates() {
            @Override
            public double[] smoothness() {
                return Vectors.filled(
                        problem.start().length, problem.constants().smoothness());
            }

            @Override
            public int imageLength() {
                return 0;
            }

            @Override
            public void addToImage(int coordinate, double move, double[] image) {}

            @Override
            public double partial(int coordinate, Tracked first, double factor, Tracked second) {
                return problem.evaluate(Vectors.plus(first.point(), factor, second.point()))
                        .gradient()[coordinate];
            }
        };
    }
}
