package io.dualgap.traffic.equilibrium;

import io.dualgap.methods.linalg.ConjugateGradients;
import io.dualgap.methods.linalg.Entries;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.Vectors;
import java.util.List;

/**
 * How an equilibrium answers a small change of link flows: travellers shift along the detours in use until those are
 * level again. With the detours as columns of C and the costs' slopes in H, a change v ends as v − C (CᵀHC)⁻¹ CᵀH v.
 */
public final class Rerouting {
    private static final int MAX_STEPS = 500;

    /** Links of constant cost get this share of the mean slope, so that every detour has some. */
    private static final double LEAST_SLOPE = 1e-3;

    private final SparseRows detours;
    private final double[] slopes;
    private final double[] stiffness;

    Rerouting(Detours offered, LinkCosts costs, double[] flows) {
        double[] own = Vectors.of(flows.length, link -> costs.slope(link, flows[link]));
        double floor = Vectors.sum(own) > 0 ? LEAST_SLOPE * Vectors.sum(own) / own.length : 0;
        this.slopes = Vectors.of(own.length, link -> own[link] + floor);
        int[][] paths = offered.paths();
        double[] off = offered.off();
        Entries entries = new Entries();
        int[] used = Vectors.where(paths.length, k -> off[k] > 0 && floor > 0);
        this.stiffness = new double[used.length];
        for (int k = 0; k < used.length; k++) {
            for (int entry : paths[used[k]]) {
                entries.add(k, Detours.link(entry), Detours.sign(entry));
                stiffness[k] += slopes[Detours.link(entry)];
            }
        }
        this.detours = Entries.toRows(List.of(entries), 0, used.length);
    }

    /** What is left of a change of flows. */
    public double[] settled(double[] change) {
        return Vectors.minus(change, levelling(Vectors.multiply(slopes, change)));
    }

    /** The transpose: prices on the settled flows as prices on the change. */
    public double[] pulledBack(double[] prices) {
        return Vectors.minus(prices, Vectors.multiply(slopes, levelling(prices)));
    }

    /** C (CᵀHC)⁻¹ Cᵀ costs, by preconditioned conjugate gradients. */
    private double[] levelling(double[] costs) {
        double[] excess = along(costs);
        double size = Vectors.dot(excess, Vectors.divide(excess, stiffness));
        // Detours repeat one another, so the system is singular, and must not be solved down into rounding.
        double goal = 1e-20
                * Vectors.dot(
                        costs, Vectors.of(costs.length, link -> slopes[link] > 0 ? costs[link] / slopes[link] : 0));
        return moved(ConjugateGradients.solve(
                shifts -> along(Vectors.multiply(slopes, moved(shifts))),
                residual -> Vectors.divide(residual, stiffness),
                excess,
                Math.sqrt(goal / size),
                MAX_STEPS));
    }

    private double[] moved(double[] shifts) {
        double[] flows = new double[slopes.length];
        for (int k = 0; k < shifts.length; k++) {
            detours.addTo(k, shifts[k], flows);
        }
        return flows;
    }

    private double[] along(double[] byLink) {
        return Vectors.of(stiffness.length, k -> detours.dot(k, byLink));
    }
}
