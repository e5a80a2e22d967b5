package io.dualgap.traffic.equilibrium;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.Meter;
import io.dualgap.methods.Method;
import io.dualgap.methods.Reached;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.Geometry;
import io.dualgap.methods.prox.ProxTerm;
import io.dualgap.methods.smooth.Cut;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.smooth.SmoothProblem;
import java.util.stream.IntStream;

/**
 * The dual of an assignment: the least σ*(t) − S(t) over link costs t, where S is the cost of all trips under their
 * route choice. A loading at t is a primal point, whose entropy term is S(t) − t · flows. So is a method's weighted
 * mean of loadings, which is how the universal method recovers flows where S has kinks.
 */
public final class CostDual implements SmoothProblem {
    /** Under cheapest routes the usual gap takes a round of its own, so it is taken after this many steps. */
    private static final int STEPS_TO_GAP = 5;

    private final Assignment problem;
    private final double[] start;
    private Candidate kept = new Candidate(new double[0], Double.POSITIVE_INFINITY, 0, 0);
    private double bound = Double.NEGATIVE_INFINITY;

    /** A primal point, with its total cost of travel. */
    private record Candidate(double[] flows, double objective, double total, double mismatch) {}

    private CostDual(Assignment problem) {
        this.problem = problem;
        this.start = problem.costs().at(problem.start());
    }

    /** Runs a method on the dual, and reports the best flows that it has met. */
    public static Method<Assignment> by(Method<SmoothProblem> method) {
        return problem -> {
            CostDual dual = new CostDual(problem);
            Method.Run run = method.start(dual);
            int steps = problem.choice() instanceof Logit ? 1 : STEPS_TO_GAP;
            Iterate[] latest = {dual.best()};
            return Method.run(() -> latest[0], () -> {
                boolean moved = IntStream.range(0, steps).allMatch(k -> run.step());
                latest[0] = dual.best();
                return moved;
            });
        };
    }

    private Iterate best() {
        return problem.choice() instanceof Logit
                ? new Reached(kept.flows, certificate(kept))
                : problem.certify(
                        kept.flows, problem.load(problem.costs().at(kept.flows)).total());
    }

    private Certificate certificate(Candidate candidate) {
        double gap = Math.abs(candidate.objective - bound);
        return new Certificate(
                        Certificate.Kind.EXCESS_COST,
                        candidate.objective,
                        bound,
                        gap == 0 ? 0 : gap / candidate.total,
                        0)
                .withConstraintError(candidate.mismatch);
    }

    /** A quiet link is lost in the objective's rounding, so under logit the whole certificate decides. */
    private void offer(double[] flows, double entropy, double mismatch) {
        Bpr links = problem.costs();
        Candidate next =
                new Candidate(flows, links.integral(flows) + entropy, Vectors.dot(flows, links.at(flows)), mismatch);
        if (problem.choice() instanceof Logit
                ? certificate(next).error() <= certificate(kept).error()
                : next.objective <= kept.objective) {
            kept = next;
        }
    }

    @Override
    public Evaluation evaluate(double[] costs) {
        Assignment.Loading loading = problem.load(costs);
        double value = problem.costs().value(costs) - loading.total();
        bound = Math.max(bound, -value);
        offer(
                loading.flows(),
                loading.total() - Vectors.dot(costs, loading.flows()),
                problem.choice() instanceof Logit logit
                        ? problem.costs().mismatch(costs, loading.flows(), logit::gamma)
                        : 0);
        return new Evaluation(costs, value, Vectors.times(-1, loading.flows()), certificate(kept));
    }

    /** A mean of logit loadings is the loading at no known costs, so its links could not be vouched for. */
    @Override
    public Evaluation tightened(Evaluation at, Cut cut) {
        if (!(problem.choice() instanceof Logit)) {
            offer(Vectors.times(-1 / cut.weight(), cut.slope()), -cut.offset() / cut.weight(), 0);
        }
        return at;
    }

    @Override
    public Geometry geometryAt(double[] centre) {
        return problem.choice() instanceof Logit logit
                ? CostGeometry.of(problem.costs(), logit)
                : SmoothProblem.super.geometryAt(centre);
    }

    @Override
    public ProxTerm term() {
        return problem.costs();
    }

    @Override
    public double[] start() {
        return start;
    }

    @Override
    public Meter meter() {
        return problem.meter();
    }
}
