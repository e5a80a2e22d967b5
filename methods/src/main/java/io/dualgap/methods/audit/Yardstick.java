package io.dualgap.methods.audit;

import io.dualgap.methods.Certificate;

/**
 * What a gap is measured against. That is the objective's size, but never more than can be gained: a loss's constant
 * term is left out, and so is all beyond a ceiling, which only a few wild rows would pass.
 *
 * @param typical what the objective would be if nothing were fitted and every row were an ordinary one
 */
public record Yardstick(double typical, double ceiling) {
    /** The optimum may be zero, so gaps are measured against at least this share of the typical objective. */
    private static final double FLOOR = 1e-8;

    private static final double CEILING = 100;

    /** The share of two sums that their difference may owe to rounding. */
    private static final double CANCELLATION = 1e-14;

    /** For a loss that a single label can make as large as it likes. */
    public static Yardstick capped(double typical) {
        return new Yardstick(typical, CEILING * typical);
    }

    public static Yardstick uncapped(double typical) {
        return new Yardstick(typical, Double.POSITIVE_INFINITY);
    }

    /**
     * Certifies by a bound that was summed apart from the objective.
     *
     * @param least the objective if every row had its least loss, or −∞
     */
    public Certificate ofBound(double objective, double bound, double least) {
        double gap = Math.abs(objective - bound);
        double rounding = CANCELLATION * Math.abs(objective);
        Certificate plain = Certificate.ofGap(objective, bound, FLOOR * typical, 0);
        double relative = Math.max(plain.relativeGap(), share(gap - rounding, objective - least));
        return new Certificate(Certificate.Kind.DUALITY_GAP, objective, bound, relative, 0);
    }

    /** Certifies by a gap that was found directly, of which the doubles nearest to the optimum would leave a part. */
    Certificate ofGap(double objective, double gap, double unavoidable, double least) {
        double avoidable = gap - unavoidable;
        double relative = Math.max(share(avoidable, objective - least), share(avoidable, Math.abs(objective)));
        return new Certificate(Certificate.Kind.DUALITY_GAP, objective, Math.max(least, objective - gap), relative, 0);
    }

    private double share(double gap, double gainable) {
        return gap <= 0 ? 0 : Math.min(1, gap / Math.max(FLOOR * typical, Math.min(gainable, ceiling)));
    }
}
