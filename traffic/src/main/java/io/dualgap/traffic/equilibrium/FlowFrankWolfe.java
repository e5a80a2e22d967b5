package io.dualgap.traffic.equilibrium;

import io.dualgap.methods.AbstractRun;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;

/**
 * Frank-Wolfe on link flows, with an exact line search toward the all-or-nothing loading. With a memory of one or two,
 * that target is mixed with the last ones so that the direction is conjugate to theirs (Mitradjieva and Lindberg,
 * 2013). The plain method's error falls as 1 / k; the others are faster in practice.
 */
public record FlowFrankWolfe(int memory) implements Method<Assignment> {
    @Override
    public Run start(Assignment problem) {
        return new State(problem);
    }

    private final class State extends AbstractRun<Iterate> {
        private final Assignment problem;

        /** The latest first. */
        private final List<double[]> targets = new ArrayList<>();

        private double[] cheapest = {};
        private double lastStep;

        State(Assignment problem) {
            this.problem = problem;
            this.current = visit(problem.firstFlows());
        }

        private Iterate visit(double[] flows) {
            Assignment.Loading loading = problem.load(problem.costs().at(flows));
            cheapest = loading.flows();
            return problem.certify(flows, loading.total());
        }

        @Override
        public boolean step() {
            double[] flows = current.point();
            double[] target = targets.isEmpty() ? cheapest : conjugate(flows);
            double step = problem.costs().bestStep(flows, Vectors.minus(target, flows));
            if (step == 0) {
                boolean mixed = !targets.isEmpty();
                targets.clear();
                return mixed && step();
            }
            targets.add(0, target);
            // After a full step the last direction has no length left to be conjugate to.
            targets.subList(step > 1 - 1e-9 ? 0 : Math.min(memory, targets.size()), targets.size())
                    .clear();
            lastStep = step;
            current = visit(Vectors.blend(flows, step, target));
            return true;
        }

        private double[] conjugate(double[] flows) {
            double[] slopes = Vectors.of(flows.length, link -> problem.costs().slope(link, flows[link]));
            double[] plain = Vectors.minus(cheapest, flows);
            double[] last = targets.get(0);
            double[] older = targets.get(targets.size() - 1);
            double[] bent = Vectors.multiply(slopes, Vectors.minus(last, flows));
            double[] bentOlder = Vectors.multiply(slopes, Vectors.minus(Vectors.blend(older, lastStep, last), flows));
            double mu = usable(-Vectors.dot(bentOlder, plain) / Vectors.dot(bentOlder, Vectors.minus(older, last)));
            double nu = usable(-Vectors.dot(bent, plain) / Vectors.dot(bent, Vectors.minus(last, flows))
                    + mu * lastStep / (1 - lastStep));
            return Vectors.times(
                    1 / (1 + mu + nu),
                    Vectors.combination(new double[] {1, nu, mu}, new double[][] {cheapest, last, older}));
        }
    }

    private static double usable(double weight) {
        return weight > 0 && Double.isFinite(weight) ? weight : 0;
    }
}
