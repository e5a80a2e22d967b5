package io.dualgap.methods.saddle;

import io.dualgap.methods.Problem;
import io.dualgap.methods.smooth.Evaluation;

/** The search for min over x, max over y, of a convex-concave function. A point z is x, then y. */
public interface SaddleProblem extends Problem {
    /** The number of coordinates in x. */
    int split();

    /** The Lipschitz constant L of the field. */
    double smoothness();

    /** One round: the field F(z), which is the gradient in x and minus the gradient in y. */
    Evaluation evaluate(double[] point);

    /** The nearest point of the two sets. */
    double[] project(double[] point);
}
