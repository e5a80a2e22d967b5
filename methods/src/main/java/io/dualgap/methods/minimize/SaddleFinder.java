package io.dualgap.methods.minimize;

import io.dualgap.methods.AbstractProblem;
import io.dualgap.methods.Certificate;
import io.dualgap.methods.CopyOnWrite;
import io.dualgap.methods.Meter;
import io.dualgap.methods.Profile;
import io.dualgap.methods.catalogue.Tuning;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.BoundedSet;
import io.dualgap.methods.prox.ProxTerm;
import io.dualgap.methods.saddle.SaddleProblem;
import io.dualgap.methods.smooth.Evaluation;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Finds min over x, max over y, of a convex-concave function. Immutable: each setter returns a changed copy.
 *
 * <p>Over bounded domains the gap is proved: the most that the two sides could gain by their best answers to the
 * tangent plane. Otherwise it is the projected gradient's norm over its norm at the start.
 */
public final class SaddleFinder extends CopyOnWrite<SaddleFinder> {
    /** A field this many times its first size has left for good. */
    private static final double RUNAWAY = 1e6;

    private final SaddleFunction function;
    private final double smoothness;
    private Domain domainOfX = Domain.everywhere();
    private Domain domainOfY = Domain.everywhere();
    private String method = "extragradient";
    private double tolerance = 1e-6;
    private long maxRounds = 100_000;

    private SaddleFinder(SaddleFunction function, double smoothness) {
        this.function = function;
        this.smoothness = smoothness;
    }

    /** {@code smoothness} is the Lipschitz constant of both gradients together: ‖A‖₂ for yᵀAx. */
    public static SaddleFinder of(SaddleFunction function, double smoothness) {
        return new SaddleFinder(function, Declaration.positive(smoothness, "the smoothness"));
    }

    public SaddleFinder over(Domain forX, Domain forY) {
        return with(copy -> copy.domainOfX = forX).with(copy -> copy.domainOfY = forY);
    }

    /** By default {@code extragradient}. */
    public SaddleFinder method(String name) {
        return with(copy -> copy.method = name.toLowerCase(Locale.ROOT));
    }

    public SaddleFinder tolerance(double relativeGap) {
        return with(copy -> copy.tolerance = Declaration.positive(relativeGap, "the tolerance"));
    }

    public SaddleFinder maxRounds(long calls) {
        Declaration.positive((double) calls, "the number of rounds");
        return with(copy -> copy.maxRounds = calls);
    }

    public Minimum from(double[] x, double[] y) {
        Declaration.checkStart(x);
        Declaration.checkStart(y);
        Game game = new Game(domainOfX.in(x.length), x, domainOfY.in(y.length), y);
        return Minimum.find(game, Profile.of(SaddleProblem.class), method, Tuning.of(tolerance, 0), maxRounds);
    }

    private final class Game extends AbstractProblem implements SaddleProblem {
        private final int split;
        private final ProxTerm first;
        private final ProxTerm second;

        private double firstSize = Double.NaN;
        private boolean ranAway;

        Game(ProxTerm first, double[] x, ProxTerm second, double[] y) {
            super(Vectors.concat(first.prox(x, 1), second.prox(y, 1)), new Meter());
            this.split = x.length;
            this.first = first;
            this.second = second;
        }

        @Override
        public int split() {
            return split;
        }

        @Override
        public double smoothness() {
            return smoothness;
        }

        @Override
        public double[] project(double[] point) {
            double[] y = Arrays.copyOfRange(point, split, point.length);
            return Vectors.concat(first.prox(Arrays.copyOf(point, split), 1), second.prox(y, 1));
        }

        @Override
        public Evaluation evaluate(double[] point) {
            meter.chargeRound(1);
            double[] x = Arrays.copyOf(point, split);
            double[] y = Arrays.copyOfRange(point, split, point.length);
            double[] down = new double[x.length];
            double[] up = new double[y.length];
            double value = function.evaluate(x, y, down, up);
            Vectors.scale(up, -1);
            double[] field = Vectors.concat(down, up);
            double size = Vectors.norm(Vectors.minus(point, project(Vectors.plus(point, -1 / smoothness, field))));
            firstSize = firstSize > 0 ? firstSize : size;
            ranAway |= size > RUNAWAY * firstSize;
            double lower = value + first.least(down) - Vectors.dot(down, x);
            double upper = value - second.least(up) + Vectors.dot(up, y);
            boolean bounded = Stream.of(first, second)
                    .allMatch(set -> set instanceof BoundedSet compact && Double.isFinite(compact.diameter()));
            Certificate certificate = bounded
                    ? Certificate.ofGap(upper, lower, 1, 0)
                    : Certificate.ofGradient(value, size == 0 ? 0 : size / firstSize, 0);
            return new Evaluation(point, value, field, certificate);
        }

        @Override
        public Optional<String> unboundedness() {
            return ranAway ? Optional.of("diverged, as the gradients have grown a millionfold") : Optional.empty();
        }
    }
}
