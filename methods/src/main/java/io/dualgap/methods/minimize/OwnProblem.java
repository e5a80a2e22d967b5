package io.dualgap.methods.minimize;

import io.dualgap.methods.AbstractProblem;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.Meter;
import io.dualgap.methods.Method;
import io.dualgap.methods.PlainIterate;
import io.dualgap.methods.blocksum.BlockSplit;
import io.dualgap.methods.blocksum.ProbedSum;
import io.dualgap.methods.catalogue.OwnFunction;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.methods.linalg.ValueAndGradient;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.BoundedSet;
import io.dualgap.methods.prox.EntropyGeometry;
import io.dualgap.methods.prox.EntropyTerm;
import io.dualgap.methods.prox.EuclideanGeometry;
import io.dualgap.methods.prox.Geometry;
import io.dualgap.methods.prox.L1Term;
import io.dualgap.methods.prox.PNormGeometry;
import io.dualgap.methods.prox.ProxTerm;
import io.dualgap.methods.prox.Simplex;
import io.dualgap.methods.random.AcceleratedCoordinates;
import io.dualgap.methods.random.CoordinateProblem;
import io.dualgap.methods.random.Coordinates;
import io.dualgap.methods.smooth.Constants;
import io.dualgap.methods.smooth.CurvedProblem;
import io.dualgap.methods.smooth.Cut;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.split.Penalty;
import io.dualgap.methods.split.Split;
import io.dualgap.methods.split.SplitProblem;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.stream.Stream;

/** A caller's function, behind every oracle that a method may ask for. */
final class OwnProblem extends AbstractProblem
        implements OwnFunction, CurvedProblem, CoordinateProblem, SplitProblem, BlockSplit.Whole {
    /** A shard's terms are cut into blocks, each with a gradient in a table of about this many numbers. */
    private static final int NUMBERS_IN_TABLE = 500_000;

    private static final int MOST_BLOCKS = 32;

    private final Declaration declared;
    private final ProxTerm term;
    private final Distance distance;

    private final LowerBound bound;
    private final List<ConvexFunction> constraints;

    OwnProblem(Declaration declared, String method, double[] from) {
        super(domainOf(declared.term(from.length)).prox(from.clone(), 1), new Meter());
        this.declared = declared;
        this.term = declared.term(from.length);
        this.distance = declared.distanceFor(method, term);

        Declaration.require(
                distance != Distance.ENTROPY || Arrays.stream(start).allMatch(share -> share > 0),
                "the entropy needs a start with no zero");
        double across = domainOf(term) instanceof BoundedSet set ? set.diameter() : Double.POSITIVE_INFINITY;
        this.bound = new LowerBound(term, declared.constants(), start, across);
        this.constraints = Stream.concat(declared.inequalities.stream(), declared.equalities.stream())
                .toList();
    }

    /** The set on which a term is finite. */
    private static ProxTerm domainOf(ProxTerm term) {
        return term instanceof L1Term ? L1Term.NONE : term instanceof EntropyTerm ? new Simplex(1) : term;
    }

    @Override
    public ProxTerm term() {
        return term;
    }

    @Override
    public Constants constants() {
        return declared.constants();
    }

    @Override
    public Geometry geometryAt(double[] centre) {
        return switch (distance) {
            case EUCLIDEAN -> new EuclideanGeometry(term);
            case ENTROPY -> new EntropyGeometry(declared.entropy);
            case P_NORM -> new PNormGeometry(PNormGeometry.nearOne(centre.length), centre, term);
        };
    }

    @Override
    public Evaluation evaluate(double[] point) {
        meter.chargeRound(1);
        double[] gradient = new double[point.length];
        return read(point, new ValueAndGradient(declared.function.evaluate(point, gradient), gradient));
    }

    @Override
    public Evaluation read(double[] point, ValueAndGradient sum) {
        bound.addTangent(point, Cut.at(point, sum.value(), sum.gradient()));
        return certified(point, sum.value() + term.value(point), sum.gradient());
    }

    @Override
    public Split<?> splitAt(double[] point) {
        int blocks = Math.max(2, Math.min(MOST_BLOCKS, NUMBERS_IN_TABLE / point.length));
        return ProbedSum.splitAt(
                ((ShardedFunction) declared.function).blocks(blocks),
                point,
                new Penalty(new double[point.length], Vectors.filled(point.length, declared.l1)),
                this);
    }

    private Evaluation certified(double[] point, double objective, double[] gradient) {
        return new Evaluation(point, objective, gradient, bound.certify(point, objective, gradient, 0, 0));
    }

    @Override
    public double value(double[] point) {
        if (declared.values == null) {
            return evaluate(point).value();
        }
        meter.chargeRound(1);
        return declared.values.applyAsDouble(point) + term.value(point);
    }

    @Override
    public Evaluation tightened(Evaluation at, Cut cut) {
        bound.add(at.point(), cut);
        return certified(at.point(), at.value(), at.gradient());
    }

    @Override
    public SecondOrder evaluateWithHessian(double[] point) {
        Evaluation at = evaluate(point);
        return new SecondOrder(
                at,
                at.isFinite()
                        ? SymmetricMatrix.ofProducts(point.length, vector -> gradientChange(at, vector))
                        : SymmetricMatrix.zeros(point.length));
    }

    @Override
    public int inequalities() {
        return declared.inequalities.size();
    }

    @Override
    public Constraints constraintsAt(double[] point) {
        double[][] gradients = new double[constraints.size()][point.length];
        return new Constraints(
                Vectors.of(gradients.length, i -> constraints.get(i).evaluate(point, gradients[i])), gradients);
    }

    /** The residual is the norm of the violations, in the constraints' own units. */
    @Override
    public Iterate certify(Evaluation at, double[] multipliers, Cut cut) {
        double[] x = at.point();
        Constraints now = constraintsAt(x);
        double slackness = Vectors.dot(multipliers, now.values());
        double[] gradient = multipliers.length == 0
                ? at.gradient()
                : Vectors.plus(at.gradient(), 1, Vectors.combination(multipliers, now.gradients()));
        bound.addTangent(x, Cut.at(x, at.value() - term.value(x) + slackness, gradient));
        bound.add(x, cut);
        return new PlainIterate(
                x, bound.certify(x, at.value(), gradient, Math.abs(slackness), Vectors.norm(admissible(now.values()))));
    }

    @Override
    public boolean hasSamples() {
        return declared.samples != null;
    }

    @Override
    public double variance() {
        return declared.variance;
    }

    @Override
    public double[] sample(double[] point, long batch, SplittableRandom random) {
        double[] mean = new double[point.length];
        for (long k = 0; k < batch; k++) {
            Vectors.addScaled(
                    mean,
                    1.0 / (double) batch,
                    Objects.requireNonNull(declared.samples).sample(point, random));
        }
        return mean;
    }

    @Override
    public Method.Run onPrimal(long seed) {
        return declared.ridge == null
                ? new AcceleratedCoordinates(Coordinates.of(this), start, this::evaluate, seed)
                : declared.ridge.onPrimal(start, this::evaluate, seed);
    }

    @Override
    public Method.Run onDual(long seed) {
        return Objects.requireNonNull(declared.ridge).onDual(this::evaluate, seed);
    }
}
