package io.dualgap.methods.random;

import io.dualgap.methods.AbstractRun;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Seeds;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Function;

/**
 * Accelerated randomised coordinate descent (Nesterov and Stich, 2017; the thesis's ACRCD* with β = ½). Coordinate j is
 * drawn with probability √Lⱼ / S, for S = Σ √Lⱼ. With S²α² = A + α and τ = α / (A + α):
 *
 * <pre>
 *   y = τ v + (1 − τ) x,   x ← y − ∂ⱼf(y) eⱼ / Lⱼ,   v ← v − α ∂ⱼf(y) eⱼ S / √Lⱼ
 * </pre>
 *
 * <p>The expected error after k draws is 2S²R² / k². Holding x as v + c·u makes a draw cost one partial derivative and
 * no pass over the point. A step is n draws and one certificate.
 */
public final class AcceleratedCoordinates extends AbstractRun<Iterate> {
    /** The method starts afresh when its error has fallen by this factor, which makes the rate linear given μ. */
    private static final double RESTART_RATIO = 0.02;

    /** Where draws are cheap, a small problem takes at least this many between certificates. */
    private static final int LEAST_DRAWS = 256;

    private final Coordinates function;
    private final Function<double[], Iterate> certifier;
    private final SplittableRandom random;
    private final int leastDraws;
    private final double[] smoothness;
    private final double[] cumulative;
    private Coordinates.Tracked v;
    private Coordinates.Tracked u;
    private double c = 1;
    private double weight;
    private final double firstWeight;
    private double errorAtRestart;

    /** The certifier is given the point of {@code function}, which may be a dual one. */
    public AcceleratedCoordinates(
            Coordinates function, double[] start, Function<double[], Iterate> certifier, long seed) {
        this.function = function;
        this.certifier = certifier;
        this.random = Seeds.random(seed);
        this.leastDraws = function.imageLength() == 0 ? 0 : LEAST_DRAWS;
        this.smoothness = function.smoothness();
        this.cumulative = Vectors.power(smoothness, 0.5);
        for (int j = 1; j < cumulative.length; j++) {
            cumulative[j] += cumulative[j - 1];
        }
        // With bounds, τ must begin at a draw's probability, so that x stays a mean of the points v.
        this.firstWeight = function.isNonnegative() && start.length > 0 ? (1 - 1.0 / start.length) / smoothness[0] : 0;
        this.weight = firstWeight;
        this.v = tracked(function, start);
        this.u = tracked(function, new double[start.length]);
        this.current = certifier.apply(start);
        this.errorAtRestart = current.certificate().error();
    }

    private static Coordinates.Tracked tracked(Coordinates function, double[] point) {
        double[] image = new double[function.imageLength()];
        for (int j = 0; j < point.length; j++) {
            function.addToImage(j, point[j], image);
        }
        return new Coordinates.Tracked(point.clone(), image);
    }

    @Override
    public boolean step() {
        for (int draw = 0; draw < Math.max(leastDraws, smoothness.length); draw++) {
            draw();
        }
        double[] x = Vectors.plus(v.point(), c, u.point());
        current = certifier.apply(x);
        if (current.certificate().error() < RESTART_RATIO * errorAtRestart) {
            errorAtRestart = current.certificate().error();
            v = tracked(function, x);
            u = tracked(function, new double[x.length]);
            c = 1;
            weight = firstWeight;
        }
        return true;
    }

    private void draw() {
        double total = cumulative.length == 0 ? 0 : cumulative[cumulative.length - 1];
        if (total == 0) {
            return;
        }
        int found = Arrays.binarySearch(cumulative, random.nextDouble() * total);
        int j = found >= 0 ? found : -found - 1;
        if (smoothness[j] == 0) {
            return;
        }
        double alpha = (1 + Math.sqrt(1 + 4 * total * total * weight)) / (2 * total * total);
        c *= weight == 0 ? 1 : weight / (weight + alpha);
        weight += alpha;
        double partial = function.partial(j, v, c, u);
        double far = -alpha * partial * total / Math.sqrt(smoothness[j]);
        double near = -partial / smoothness[j];
        if (function.isNonnegative() && v.point()[j] + far < 0) {
            // As in Fercoq and Richtárik (2015), v is projected, and x moves in proportion.
            near *= far == 0 ? 0 : -v.point()[j] / far;
            far = -v.point()[j];
        }
        move(v, j, far);
        move(u, j, (near - far) / c);
    }

    private void move(Coordinates.Tracked tracked, int j, double distance) {
        tracked.point()[j] += distance;
        function.addToImage(j, distance, tracked.image());
    }
}
