package io.dualgap.methods;

import io.dualgap.methods.dual.DualProblem;
import io.dualgap.methods.dual.PrimalAverage;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.smooth.CurvedProblem;
import io.dualgap.methods.smooth.Evaluation;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.SingularValueDecomposition;

/**
 * The dual of min ½‖x‖² subject to Ax = b: F(y) = ½‖Aᵀy‖² − b · y, with x(y) = Aᵀy. Its answer comes independently from
 * a pseudo-inverse.
 */
public final class Projection implements CurvedProblem, DualProblem {
    private final RealMatrix a;
    private final double[] b;
    private final boolean dense;
    private final Meter meter = new Meter();

    public Projection(RealMatrix a, double[] b, boolean dense) {
        this.a = a;
        this.b = b;
        this.dense = dense;
    }

    /** A consistent problem whose last row repeats its first, so that the Hessian is singular. */
    public static Projection random(long seed, int rows, boolean dense) {
        Random random = new Random(seed);
        double[][] entries = new double[rows][];
        Arrays.setAll(
                entries,
                row -> DoubleStream.generate(random::nextGaussian)
                        .limit(2L * rows)
                        .toArray());
        entries[rows - 1] = entries[0];
        RealMatrix a = MatrixUtils.createRealMatrix(entries);
        return new Projection(a, a.operate(random.doubles(2L * rows).toArray()), dense);
    }

    public double[] optimum() {
        return leastNormSolution(a);
    }

    public double dualRadius() {
        return Vectors.norm(leastNormSolution(a.multiply(a.transpose())));
    }

    private double[] leastNormSolution(RealMatrix matrix) {
        return new SingularValueDecomposition(matrix)
                .getSolver()
                .solve(new ArrayRealVector(b))
                .toArray();
    }

    public double lipschitz() {
        return Math.pow(new SingularValueDecomposition(a).getNorm(), 2);
    }

    public double[] primal(Iterate iterate) {
        PrimalAverage average = PrimalAverage.of(iterate);
        double[] x = new double[a.getColumnDimension()];
        for (int k = 0; k < average.weights().length; k++) {
            Vectors.addScaled(x, average.weights()[k], a.preMultiply(average.points()[k]));
        }
        return x;
    }

    public double[] residual(double[] x) {
        return Vectors.minus(a.operate(x), b);
    }

    @Override
    public double[] start() {
        return new double[b.length];
    }

    @Override
    public Meter meter() {
        return meter;
    }

    @Override
    public double[] scales() {
        return Vectors.filled(b.length, 1);
    }

    @Override
    public Evaluation evaluate(double[] y) {
        meter.chargeRound(1);
        double[] x = a.preMultiply(y);
        double cost = Vectors.dot(x, x) / 2;
        double value = cost - Vectors.dot(b, y);
        return new Evaluation(y, value, residual(x), certify(new Response(cost, residual(x)), value));
    }

    @Override
    public Response responseAt(Evaluation at) {
        return new Response(at.value() + Vectors.dot(b, at.point()), at.gradient());
    }

    @Override
    public Certificate certify(Response primal, double dualValue) {
        return Certificate.ofGap(primal.cost(), -dualValue, 0, Vectors.norm(primal.residual()) / Vectors.norm(b));
    }

    @Override
    public boolean isDegenerate() {
        return true;
    }

    @Override
    public boolean formsHessian() {
        return dense;
    }

    @Override
    public SecondOrder evaluateWithHessian(double[] y) {
        SymmetricMatrix hessian = SymmetricMatrix.zeros(b.length);
        for (int i = 0; i < b.length; i++) {
            for (int j = 0; j <= i; j++) {
                hessian.add(i, j, Vectors.dot(a.getRow(i), a.getRow(j)));
            }
        }
        return new SecondOrder(evaluate(y), hessian);
    }

    @Override
    public double[] hessianTimes(Evaluation at, double[] vector) {
        meter.chargeRound(1);
        return a.operate(a.preMultiply(vector));
    }
}
