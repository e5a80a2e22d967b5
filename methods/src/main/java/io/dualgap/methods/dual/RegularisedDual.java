package io.dualgap.methods.dual;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.gradient.Regularised;
import io.dualgap.methods.gradient.SimilarTriangles;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.smooth.ForwardingProblem;
import io.dualgap.methods.smooth.SmoothProblem;

/**
 * The older way to a primal answer (arXiv:1602.01686, remark 12). It minimises F(y) + μ ‖y‖² / 2, where the response
 * x(y) itself has residual μ ‖y‖, so that no average is needed. μ must suit the unknown size R of the prices, so it is
 * halved whenever its problem is solved and the certificate still falls short.
 */
public record RegularisedDual(double tolerance) implements Method<SmoothProblem> {
    @Override
    public Run start(SmoothProblem problem) {
        return new Run() {
            private double weight = tolerance;
            private double slope;
            private Run run = begin(problem.start());

            @Override
            public Iterate current() {
                return run.current();
            }

            @Override
            public boolean step() {
                boolean moved = run.step();
                double[] point = current().point();
                // Once the regularised gradient is below μ ‖y‖, more steps cannot help the residual.
                if (!moved || slope < weight * Vectors.norm(Vectors.minus(point, problem.start())) / 4) {
                    weight /= 2;
                    run = begin(point);
                }
                return true;
            }

            private Run begin(double[] from) {
                SmoothProblem regularised = Regularised.problem(problem, weight);
                return new SimilarTriangles(0, true).start(new ForwardingProblem(regularised, from) {

                    @Override
                    public Evaluation evaluate(double[] point) {
                        Evaluation at = regularised.evaluate(point);
                        slope = term().stationarity(point, at.gradient());
                        return at;
                    }
                });
            }
        };
    }
}
