package io.dualgap.methods.audit;

import io.dualgap.methods.linalg.SemidefiniteFactor;
import io.dualgap.methods.prox.Box;
import java.util.List;

/**
 * The move to the minimum of a {@link QuadraticModel} and the problem's term.
 *
 * @param decrease by how much the model falls
 * @param curvature the move's square in the Hessian's norm
 * @param flat the directions in which the free variables' Hessian is singular
 */
public record NewtonStep(
        double[] move, double decrease, double curvature, List<SemidefiniteFactor.Dependence> flat, Quality quality) {
    /** The step within a box, for a model with a Hessian. */
    public static NewtonStep of(QuadraticModel model, Box box) {
        return ActiveSet.minimise(model, Breakpoints.of(box, model.point().length), false);
    }

    /** Whether the move is the minimum. */
    public enum Quality {
        EXACT,
        /** The Hessian was summed with too few digits for its condition. */
        ROUGH,
        /** The model goes on falling along a flat direction. */
        UNBOUNDED,
        /** No digits tell whether some direction is flat. */
        UNCLEAR_RANK,
        /** The search for it was cut short. */
        UNFINISHED
    }
}
