package io.dualgap.roads;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.Meter;
import io.dualgap.methods.Method;
import io.dualgap.methods.Reached;
import io.dualgap.methods.linalg.Vectors;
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
final class CostDual implements SmoothProblem {
    /** Under cheapest routes the usual gap takes a round of its own, so it is taken after this many steps. */
    private static final int STEPS_TO_GAP = 5;

    private final Assignment problem;
    private final double[] start;
    private double[] flows = {};
    private double objective = Double.POSITIVE_INFINITY;
    private double bound = Double.NEGATIVE_INFINITY;

    private CostDual(Assignment problem) {
        this.problem = problem;
        this.start = problem.costs().at(problem.start());
    }

    /** Runs a method on the dual, and reports the best flows that it has met. */
    static Method<Assignment> by(Method<SmoothProblem> method) {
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
                ? new Reached(flows, certificate())
                : problem.certify(flows, problem.load(problem.costs().at(flows)).total());
    }

    private Certificate certificate() {
        double gap = Math.abs(objective - bound);
        return new Certificate(
                Certificate.Kind.EXCESS_COST,
                objective,
                bound,
                gap == 0 ? 0 : gap / Vectors.dot(flows, problem.costs().at(flows)),
                0);
    }

    private void offer(double[] candidate, double entropy) {
        double value = problem.costs().integral(candidate) + entropy;
        if (value <= objective) {
            objective = value;
            flows = candidate;
        }
    }

    @Override
    public Evaluation evaluate(double[] costs) {
        Assignment.Loading loading = problem.load(costs);
        double value = problem.costs().value(costs) - loading.total();
        offer(loading.flows(), loading.total() - Vectors.dot(costs, loading.flows()));
        bound = Math.max(bound, -value);
        return new Evaluation(costs, value, Vectors.times(-1, loading.flows()), certificate());
    }

    @Override
    public Evaluation tightened(Evaluation at, Cut cut) {
        offer(Vectors.times(-1 / cut.weight(), cut.slope()), -cut.offset() / cut.weight());
        return at;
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
