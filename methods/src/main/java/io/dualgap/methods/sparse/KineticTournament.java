package io.dualgap.methods.sparse;

/**
 * Keeps the greatest of the values key + slope · time, as keys change and time moves on. Each node remembers when its
 * winner may first be overtaken, so time passes without a look at every value. A change costs O(log n).
 */
final class KineticTournament {
    long touched;

    private final double[] keys;
    private final double[] slopes;
    private final int[] winners;
    private final double[] expiries;
    private double time;

    /** For values that do not move with time. */
    KineticTournament(double[] keys) {
        this(keys, new double[0]);
    }

    /** The arrays are taken over. */
    KineticTournament(double[] keys, double[] slopes) {
        this.keys = keys;
        this.slopes = slopes;
        this.winners = new int[keys.length];
        this.expiries = new double[slopes.length];
        for (int node = keys.length - 1; node >= 1; node--) {
            play(node);
        }
    }

    int winner() {
        return winnerAt(1);
    }

    double best() {
        return value(winner());
    }

    void set(int index, double key) {
        keys[index] = key;
        int node = (keys.length + index) / 2;
        while (node >= 1 && (play(node) || winners[node] == index)) {
            node /= 2;
        }
    }

    void advanceTo(double later) {
        time = later;
        refresh(1);
    }

    private void refresh(int node) {
        if (expiryAt(node) <= time) {
            refresh(2 * node);
            refresh(2 * node + 1);
            play(node);
        }
    }

    /** Says whether anything changed that the parent relies on. */
    private boolean play(int node) {
        touched++;
        int left = winnerAt(2 * node);
        int right = winnerAt(2 * node + 1);
        int winner = value(left) >= value(right) ? left : right;
        boolean changed = winner != winners[node];
        winners[node] = winner;
        if (slopes.length > 0) {
            int loser = left + right - winner;
            double overtaken = slopes[loser] > slopes[winner]
                    ? (keys[winner] - keys[loser]) / (slopes[loser] - slopes[winner])
                    : Double.POSITIVE_INFINITY;
            double expiry = Math.min(overtaken, Math.min(expiryAt(2 * node), expiryAt(2 * node + 1)));
            changed |= expiry != expiries[node];
            expiries[node] = expiry;
        }
        return changed;
    }

    private int winnerAt(int node) {
        return node >= keys.length ? node - keys.length : winners[node];
    }

    private double expiryAt(int node) {
        return node >= keys.length ? Double.POSITIVE_INFINITY : expiries[node];
    }

    private double value(int index) {
        return slopes.length == 0 ? keys[index] : keys[index] + slopes[index] * time;
    }
}
