package io.dualgap.methods.pagerank;

import io.dualgap.methods.AbstractRun;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.PlainIterate;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.smooth.Anderson;
import java.util.ArrayList;
import java.util.List;

/** The methods that apply T once a round. */
public enum FixedPoint implements Method<PageRank> {
    /** x ← T(x). The error falls by α a step at least. */
    POWER {
        @Override
        public Run start(PageRank problem) {
            PageRank.Mapped[] latest = {problem.map(problem.start())};
            return Method.run(() -> latest[0], () -> {
                latest[0] = problem.map(latest[0].image());
                return true;
            });
        }
    },

    /**
     * The mean of the power iterates (Polyak and Tremba, 2012). Its residual is ‖xₖ − x₀‖₁ / k ≤ 2 / k for any α, even
     * 1, but is never better than that.
     */
    POLYAK_TREMBA {
        @Override
        public Run start(PageRank problem) {
            PageRank.Mapped first = problem.map(problem.start());
            return new AbstractRun<Iterate>(first) {
                private PageRank.Mapped latest = first;
                private int count = 1;

                @Override
                public boolean step() {
                    latest = problem.map(latest.image());
                    count++;
                    current = new PlainIterate(
                            Vectors.blend(current.point(), 1.0 / count, latest.point()),
                            problem.certificate(
                                    Vectors.norm(Vectors.minus(latest.image(), problem.start()), 1) / count));
                    return true;
                }
            };
        }
    },

    /**
     * Anderson's extrapolation: the mix of the last few images whose residuals most nearly cancel. One that does worse
     * than a power step would is dropped for that step.
     */
    ANDERSON {
        @Override
        public Run start(PageRank problem) {
            return new Extrapolation(problem);
        }
    };

    private static final class Extrapolation extends AbstractRun<PageRank.Mapped> {
        private static final int MEMORY = 5;

        private final PageRank problem;
        private final List<double[]> images = new ArrayList<>();
        private final List<double[]> residuals = new ArrayList<>();

        private final Anderson anderson = new Anderson();

        Extrapolation(PageRank problem) {
            super(problem.map(problem.start()));
            this.problem = problem;
        }

        @Override
        public boolean step() {
            remember();
            PageRank.Mapped next =
                    problem.mapClipped(Vectors.combination(anderson.weights(), images.toArray(double[][]::new)));
            boolean worse = images.size() > 1
                    && next.certificate().error() > current.certificate().error();
            current = worse ? current : next;
            if (worse) {
                images.clear();
                residuals.clear();
                anderson.keep(0);
            }
            return true;
        }

        private void remember() {
            if (images.size() == MEMORY) {
                images.remove(0);
                residuals.remove(0);
                anderson.keep(MEMORY - 1);
            }
            double[] residual = Vectors.minus(current.image(), current.point());
            images.add(current.image());
            residuals.add(residual);
            anderson.add(residuals.stream()
                    .mapToDouble(other -> Vectors.dot(other, residual))
                    .toArray());
        }
    }
}
