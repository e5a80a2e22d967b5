package io.dualgap.methods.minimize;

import io.dualgap.methods.Limits;
import io.dualgap.methods.Problem;
import io.dualgap.methods.Profile;
import io.dualgap.methods.Solution;
import io.dualgap.methods.SolveLoop;
import io.dualgap.methods.Status;
import io.dualgap.methods.TraceRow;
import io.dualgap.methods.catalogue.GeneralMethods;
import io.dualgap.methods.catalogue.Tuning;
import java.util.ArrayList;
import java.util.List;

/** The best point that a method reached. Check its {@link #status()}. */
public final class Minimum {
    private final Solution solution;
    private final String method;
    private final List<TraceRow> trace;

    private Minimum(Solution solution, String method, List<TraceRow> trace) {
        this.solution = solution;
        this.method = method;
        this.trace = trace;
    }

    static <P extends Problem> Minimum find(
            P problem, Profile<P> profile, String method, Tuning tuning, long maxRounds) {
        List<TraceRow> trace = new ArrayList<>();
        Solution solution = SolveLoop.solve(
                GeneralMethods.CATALOGUE.choose(method, profile).plain(tuning),
                problem,
                Limits.of(tuning.tolerance(), maxRounds),
                trace::add);
        return new Minimum(solution, method, trace);
    }

    /** For a saddle point, x and then y. */
    public double[] point() {
        return solution.best().point().clone();
    }

    public double value() {
        return solution.best().certificate().objective();
    }

    /** A number that is proved to be no greater than the minimum, or −∞ if nothing declared allows a proof. */
    public double lowerBound() {
        return solution.best().certificate().bound();
    }

    /**
     * The value less the bound, over the larger of their sizes and 1. With no bound, it is the gradient's norm over its
     * norm at the start, or over the larger of the value and 1 if that is less.
     */
    public double relativeGap() {
        return solution.best().certificate().relativeGap();
    }

    public Status status() {
        return solution.status();
    }

    /** Why the method stopped, with the measured gap against the tolerance. */
    public String message() {
        return solution.message();
    }

    /** The method that ran, never {@code auto}. */
    public String method() {
        return method;
    }

    /** The calls of the function. */
    public long rounds() {
        return trace.size();
    }

    /** The relative gap after each call, for plotting. */
    public double[] gaps() {
        return trace.stream()
                .mapToDouble(row -> row.certificate().relativeGap())
                .toArray();
    }

    @Override
    public String toString() {
        return method + ": " + message();
    }
}
