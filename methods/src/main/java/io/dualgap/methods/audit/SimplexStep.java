package io.dualgap.methods.audit;

import io.dualgap.methods.linalg.ExtendedMatrix;
import io.dualgap.methods.linalg.ExtendedVector;
import io.dualgap.methods.linalg.SemidefiniteFactor.Dependence;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.Box;
import java.util.List;
import java.util.Optional;

/**
 * A Newton step on the simplex. The largest variable gives what the others take, which leaves them a sign constraint
 * each. Its own is left out, so the step may overshoot, but the model's minimum is still a lower bound.
 */
final class SimplexStep {
    private SimplexStep() {}

    static NewtonStep minimise(QuadraticModel model) {
        QuadraticModel.Hessian whole = model.hessian().orElseThrow();
        ExtendedMatrix h = whole.matrix();
        double[] x = model.point();
        int size = x.length;
        int giver = Vectors.argMax(x);
        ExtendedMatrix reduced = ExtendedMatrix.zeros(size);
        ExtendedVector gradient = ExtendedVector.zeros(size);
        for (int i = 0; i < size; i++) {
            gradient.set(i, model.gradient().get(i).minus(model.gradient().get(giver)));
            for (int j = 0; j <= i; j++) {
                reduced.add(
                        i,
                        j,
                        h.get(i, j).minus(h.get(i, giver)).minus(h.get(giver, j).minus(h.get(giver, giver))));
            }
        }
        double[] terms = model.gradientTerms();
        Box signs = new Box(
                Vectors.of(size, j -> j == giver ? x[j] : 0),
                Vectors.of(size, j -> j == giver ? x[j] : Double.POSITIVE_INFINITY));
        NewtonStep step = ActiveSet.minimise(
                new QuadraticModel(
                        x,
                        model.value(),
                        gradient,
                        Vectors.of(size, j -> terms[j] + terms[giver]),
                        reduced.diagonal(),
                        Optional.of(whole.with(reduced))),
                Breakpoints.of(signs, size),
                false);
        List<Dependence> flat = step.flat().stream()
                .map(each -> new Dependence(each.column(), balanced(each.nullVector(), giver)))
                .toList();
        return new NewtonStep(balanced(step.move(), giver), step.decrease(), step.curvature(), flat, step.quality());
    }

    private static double[] balanced(double[] move, int giver) {
        return Vectors.plus(move, -Vectors.sum(move), Vectors.unit(move.length, giver));
    }
}
