package io.dualgap.traffic.equilibrium;

import io.dualgap.methods.linalg.Vectors;

/**
 * The driver's step: the flow to move along each detour, within its room, that leaves the integral of the costs least.
 * It sweeps the detours with Newton steps, each seeing those before it, and ends with a line search, so the whole
 * cannot overshoot.
 */
final class DetourShifts {
    private static final int MAX_SWEEPS = 2000;
    private static final int MAX_HALVINGS = 30;
    private static final double REDUCTION = 1e-3;

    /** Sweeps also end after reading this many entries for each link. */
    private static final long WORK_FOR_LINK = 3000;

    private final LinkCosts model;
    private final int[][] paths;
    private final double[] onto;
    private final double[] off;
    private final double[] before;
    private final double[] move;
    private final double[] costs;
    private final double[] shifts;

    DetourShifts(Detours detours, LinkCosts model, double[] flows) {
        this.model = model;
        this.paths = detours.paths();
        this.onto = detours.onto();
        this.off = detours.off();
        this.before = flows;
        this.move = new double[flows.length];
        this.costs = model.at(flows);
        this.shifts = new double[paths.length];
        double first = sweep();
        long sweeps = Math.min(MAX_SWEEPS, 3 + WORK_FOR_LINK * flows.length / (1 + detours.entries()));
        double left = first;
        for (int k = 0; k < sweeps && left > REDUCTION * first; k++) {
            left = sweep();
        }
        double step = model.bestStep(flows, move);
        // Near the optimum the slope along the move is lost in rounding, while each detour's own is not.
        if (step < 1 && Vectors.dot(costs, move) > 1e-14 * Vectors.dot(costs, flows)) {
            Vectors.scale(move, step);
            Vectors.scale(shifts, step);
        }
    }

    double[] flows() {
        return Vectors.of(move.length, link -> Math.max(0, before[link] + move[link]));
    }

    /** The share of its room that a detour uses: positive onto it, negative off it. */
    double usedShare(int detour) {
        return shifts[detour] == 0 ? 0 : shifts[detour] / (shifts[detour] > 0 ? onto[detour] : off[detour]);
    }

    /** Returns the gap: what would be saved if costs stood still and each detour were taken to the end of its room. */
    private double sweep() {
        double gap = 0;
        for (int k = 0; k < paths.length; k++) {
            double excess = Detours.excess(paths[k], costs);
            double room = excess < 0 ? onto[k] - shifts[k] : off[k] + shifts[k];
            if (room > 0 && excess != 0) {
                gap += Math.abs(excess) * room;
                equalise(k, excess, room);
            }
        }
        return gap;
    }

    private void equalise(int k, double excess, double room) {
        double slope = 0;
        for (int entry : paths[k]) {
            int link = Detours.link(entry);
            slope += model.slope(link, before[link] + move[link]);
        }
        double amount = -Math.signum(excess) * Math.min(room, Math.abs(excess) / slope);
        double after = shift(k, amount);
        for (int halving = 0; halving < MAX_HALVINGS && after / excess < -0.5 && Math.abs(after) > 1e-13; halving++) {
            amount /= 2;
            after = shift(k, -amount);
        }
    }

    /** Returns the detour's new excess of cost. */
    private double shift(int k, double amount) {
        shifts[k] = Math.max(-off[k], Math.min(onto[k], shifts[k] + amount));
        double excess = 0;
        for (int entry : paths[k]) {
            int link = Detours.link(entry);
            move[link] += Detours.sign(entry) * amount;
            costs[link] = model.cost(link, before[link] + move[link]);
            excess += Detours.sign(entry) * costs[link];
        }
        return excess;
    }
}
