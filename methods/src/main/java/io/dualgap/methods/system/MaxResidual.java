package io.dualgap.methods.system;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.Meter;
import io.dualgap.methods.Method;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.ProxTerm;
import io.dualgap.methods.prox.Simplex;
import io.dualgap.methods.shard.Shards;
import io.dualgap.methods.sparse.ResidualMirror;
import io.dualgap.methods.sparse.Walk;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The least ‖Ax − b‖∞ over a simple set. Any y with ‖y‖₁ ≤ 1 bounds it by the least y · (Ax − b) over the set. Where
 * the set has no end, that needs Aᵀy to vanish, and how far it does is the certificate's residual. A system that is met
 * to within the tolerance of ‖b‖∞ needs no y.
 */
public final class MaxResidual implements PosedSystem {
    private final Shards<Slab> slabs;
    private final SystemSpec spec;
    private final ProxTerm set;
    private final double[] start;
    private final Meter meter;
    private final double[] scales;

    private record Priced(
            @Override double[] point, @Override Certificate certificate, double[] multipliers) implements Iterate {}

    MaxResidual(Shards<Slab> slabs, SystemSpec spec, double[] start, Meter meter) {
        this.slabs = slabs;
        this.spec = spec;
        this.set = spec.set();
        this.start = start;
        this.meter = meter;
        meter.chargePasses(1);
        this.scales = Arrays.stream(Slab.squares(slabs, start.length))
                .map(square -> square > 0 ? square : 1)
                .toArray();
    }

    @Override
    public double[] start() {
        return start;
    }

    @Override
    public Meter meter() {
        return meter;
    }

    ProxTerm set() {
        return set;
    }

    double[] scales() {
        return scales;
    }

    /** One round. */
    double[] residual(double[] x) {
        meter.chargeRound(1);
        return Vectors.minus(Slab.products(slabs, spec.rows(), x), spec.rhs());
    }

    /** One round: Aᵀy. */
    double[] slope(double[] y) {
        meter.chargeRound(1);
        return Slab.combination(slabs, start.length, y);
    }

    Iterate certify(double[] x, double[] y) {
        double[] residual = residual(x);
        double[] slope = slope(y);
        double value = Vectors.norm(residual, Double.POSITIVE_INFINITY);
        double[] vertex = (spec.simplex() ? new Simplex(1) : spec.bounds()).vertex(slope);
        double[] move = Vectors.of(x.length, j -> Double.isFinite(vertex[j]) ? vertex[j] - x[j] : 0);
        double[] loose = Vectors.of(x.length, j -> Double.isFinite(vertex[j]) ? 0 : slope[j] / Math.sqrt(scales[j]));
        Certificate byPrices = Certificate.ofGap(
                value,
                Vectors.dot(y, residual) + Vectors.dot(slope, move),
                0,
                Vectors.norm(loose) * Math.sqrt(y.length));
        Certificate byZero = Certificate.ofGap(value, 0, Vectors.norm(spec.rhs(), Double.POSITIVE_INFINITY), 0);
        return new Priced(x, byPrices.error() < byZero.error() ? byPrices : byZero, y);
    }

    /** Runs {@link ResidualMirror}, which with a seed is randomised. The shards must be in this process. */
    public Method.Run mirror(@Nullable Long seed) {
        ResidualMirror walk = new ResidualMirror(Slab.whole(slabs), spec.rhs(), spec.bounds(), start, seed);
        return Walk.run(walk, start.length + spec.rows(), x -> certify(x, walk.multipliers()));
    }

    @Override
    public Answer answer(Iterate iterate) {
        return new Answer(iterate.point(), ((Priced) iterate).multipliers);
    }
}
