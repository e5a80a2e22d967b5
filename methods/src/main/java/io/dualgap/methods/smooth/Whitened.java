package io.dualgap.methods.smooth;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Meter;
import io.dualgap.methods.Method;
import io.dualgap.methods.Reached;
import io.dualgap.methods.linalg.Basis;
import io.dualgap.methods.linalg.L1Norm;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.methods.linalg.Vectors;
import java.util.Arrays;

/**
 * A problem in the coordinates of its own preconditioner, centred on its start. A method written as the textbook has it
 * is thus preconditioned, and the units of the data no longer matter. The certificates stay those of the problem
 * itself.
 */
public final class Whitened implements CurvedProblem {
    private final CurvedProblem problem;
    private final Basis basis;
    private final double[] origin;
    private final L1Norm l1;
    private final double[] start;
    private final Evaluation first;

    /** An L1 term ties the coordinates to their axes and their zeros, so they are only scaled. */
    private Whitened(CurvedProblem problem) {
        boolean free = problem.l1().isNone();
        double[] from = problem.start();
        this.problem = problem;
        this.basis = free ? problem.preconditionerAt(from) : Basis.diagonal(problem.scales());
        this.origin = free ? from : new double[from.length];
        this.start = free ? new double[from.length] : basis.pullBack(Vectors.multiply(problem.scales(), from));
        this.l1 = free ? L1Norm.NONE : new L1Norm(basis.pullBack(problem.l1().weights()));
        this.first = pulledBack(start, problem.evaluate(from));
    }

    /** Runs a method in those coordinates, and reports its points in the problem's own. */
    public static Method<CurvedProblem> method(Method<? super CurvedProblem> method) {
        return problem -> {
            Whitened white = new Whitened(problem);
            Method.Run run = method.start(white);
            return Method.run(() -> white.original(run.current()), run::step);
        };
    }

    private Iterate original(Iterate iterate) {
        return new Reached(original(iterate.point()), iterate.certificate(), iterate.details());
    }

    private double[] original(double[] point) {
        return Vectors.plus(origin, 1, basis.pushForward(point));
    }

    private Evaluation pulledBack(double[] point, Evaluation at) {
        return new Evaluation(point, at.value(), basis.pullBack(at.gradient()), at.certificate());
    }

    @Override
    public double[] start() {
        return start;
    }

    @Override
    public Meter meter() {
        return problem.meter();
    }

    @Override
    public Evaluation evaluate(double[] point) {
        return Arrays.equals(point, start) ? first : pulledBack(point, problem.evaluate(original(point)));
    }

    @Override
    public L1Norm l1() {
        return l1;
    }

    /** With a Hessian near the identity, the first gradient is about as long as the way to the minimum. */
    @Override
    public Constants constants() {
        return Constants.withRadius(2 * Vectors.norm(first.gradient()));
    }

    @Override
    public boolean formsHessian() {
        return problem.formsHessian();
    }

    @Override
    public SecondOrder evaluateWithHessian(double[] point) {
        SecondOrder at = problem.evaluateWithHessian(original(point));
        return new SecondOrder(
                pulledBack(point, at.evaluation()),
                SymmetricMatrix.ofProducts(
                        point.length, vector -> basis.pullBack(at.hessian().times(basis.pushForward(vector)))));
    }

    @Override
    public double[] hessianTimes(Evaluation at, double[] vector) {
        return gradientChange(at, vector);
    }
}
