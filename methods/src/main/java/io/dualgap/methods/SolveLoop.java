package io.dualgap.methods;

import io.dualgap.methods.linalg.Vectors;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Steps a method until its certificate meets the tolerance, a limit is reached, or progress ends. */
@Internal
public final class SolveLoop {
    /** Steps with no better certificate or bound that count as a stall, unless the solve had already taken more. */
    private static final int PATIENCE = 500;

    /** Steps without the error halving before the problem is first asked whether it is infeasible. */
    private static final int FIRST_DOUBT = 12;

    private static final long STEPS_FOR_A_VARIABLE = 20;

    /** The most that a failed confirmation makes the error fall before the next. */
    private static final double LONGEST_WAIT = 1e-4;

    private final Problem problem;
    private final Limits limits;
    private final Observer observer;
    private final Meter meter;
    private final Method.Run run;

    private Iterate latest;
    private Iterate best;
    private long steps;
    private long stepOfProgress;
    private double boundAtProgress = Double.NEGATIVE_INFINITY;
    private long roundsTraced;

    private Iterate milestone;
    private long stepOfMilestone;
    private long doubtAfter = FIRST_DOUBT;
    private double nextTry = Double.POSITIVE_INFINITY;
    private long stepOfNextTry = Long.MAX_VALUE;
    private @Nullable Iterate refused;

    /** Follows a solve. */
    @FunctionalInterface
    public interface Observer {
        /** Called once for each round. */
        void traced(TraceRow row);

        /** Called for the start and after each step, once its rounds are traced. */
        default void reached(Iterate iterate) {}
    }

    private <P extends Problem> SolveLoop(Method<? super P> method, P problem, Limits limits, Observer observer) {
        this.problem = problem;
        this.limits = limits;
        this.observer = observer;
        this.meter = problem.meter();
        this.roundsTraced = meter.rounds();
        this.run = method.start(problem);
        this.latest = run.current();
        this.best = latest;
        this.milestone = latest;
    }

    /** Solves the problem. */
    public static <P extends Problem> Solution solve(
            Method<? super P> method, P problem, Limits limits, Observer observer) {
        SolveLoop loop = new SolveLoop(method, problem, limits, observer);
        loop.meter.beforeEachRound(loop::enforceLimits);
        try {
            return loop.iterate();
        } catch (LimitReached limit) {
            return loop.stop(limit.status, limit.reason);
        } finally {
            loop.meter.beforeEachRound(() -> {});
            loop.traceRounds();
            loop.run.close();
        }
    }

    private Solution iterate() {
        boolean converged = isConfirmed(false);
        traceRounds();
        observer.reached(latest);
        while (!converged) {
            if (problem.unboundedness().isPresent()) {
                return unbounded();
            }
            boolean moved = run.step();
            accept(run.current());
            boolean finite = Vectors.isFinite(latest.point());
            boolean stalled = !moved || steps - stepOfProgress > Math.max(PATIENCE, stepOfProgress);
            converged = finite && problem.unboundedness().isEmpty() && isConfirmed(stalled);
            traceRounds();
            observer.reached(latest);
            if (converged || problem.unboundedness().isPresent()) {
                continue;
            }
            if (!finite) {
                return stop(Status.DIVERGED, "diverged, as the iterate is no longer finite");
            }
            Optional<String> refutation = doubtFeasibility(stalled);
            if (refutation.isPresent()) {
                return stop(Status.INFEASIBLE, refutation.get());
            }
            if (stalled) {
                return problem.unboundedness().isPresent()
                        ? unbounded()
                        : stop(
                                Status.STALLED,
                                "stalled after " + steps + " steps"
                                        + problem.obstacle()
                                                .map(why -> ", as " + why)
                                                .orElse(""));
            }
        }
        return stop(Status.CONVERGED, "converged");
    }

    /**
     * A confirmation may cost rounds. After one has failed, the next waits until the steps' own certificate has gained
     * what the whole one lacked, or until the solve has gone on half as long again.
     */
    private boolean isConfirmed(boolean stalled) {
        double tolerance = limits.tolerance();
        double error = latest.certificate().error();
        boolean whole = latest.certificate().coefficients().check() != Certificate.Check.NONE;
        boolean due = error <= tolerance && (whole || error < nextTry);
        if (!due && !stalled && steps < stepOfNextTry) {
            return false;
        }
        Iterate confirmed = problem.confirm(latest, tolerance);
        double wholeError = confirmed.certificate().error();
        if (wholeError <= tolerance) {
            latest = confirmed;
            best = confirmed;
            return true;
        }
        refused = confirmed;
        nextTry = error * Math.max(LONGEST_WAIT, 0.7 * tolerance / wholeError);
        stepOfNextTry = steps + FIRST_DOUBT + steps / 2;
        return false;
    }

    private Solution unbounded() {
        return new Solution(Status.DIVERGED, latest, problem.unboundedness().orElseThrow(), limits.tolerance());
    }

    private void accept(Iterate next) {
        steps++;
        latest = next;
        Certificate certificate = next.certificate();
        boolean better = certificate.isBetterThan(best.certificate());
        boolean lower = isLower(certificate, best.certificate());
        if (better || lower) {
            best = next;
        }
        // On a long chain, the gradient grows for as many steps as there are variables while the objective falls.
        boolean sinking = lower && steps <= STEPS_FOR_A_VARIABLE * next.point().length;
        if (better
                || sinking
                || certificate.bound() - limits.tolerance() * Math.abs(certificate.bound()) > boundAtProgress) {
            stepOfProgress = steps;
            boundAtProgress = Math.max(boundAtProgress, certificate.bound());
        }
    }

    /** Where only a gradient is measured, a clearly lower objective is the better point. */
    private boolean isLower(Certificate next, Certificate old) {
        return next.kind() == Certificate.Kind.GRADIENT
                && next.relativeResidual() == 0
                && old.relativeResidual() == 0
                && Double.isFinite(next.objective())
                && next.objective() < old.objective() - limits.tolerance() * Math.abs(old.objective());
    }

    /** Each doubt may cost a round, so the wait doubles every time. */
    private Optional<String> doubtFeasibility(boolean stalled) {
        if (!stalled && latest.certificate().error() < milestone.certificate().error() / 2) {
            setMilestone();
        } else if (stalled || steps - stepOfMilestone >= doubtAfter) {
            double[] drift = Vectors.minus(latest.point(), milestone.point());
            doubtAfter *= 2;
            setMilestone();
            return problem.refute(drift, limits.tolerance());
        }
        return Optional.empty();
    }

    private void setMilestone() {
        milestone = latest;
        stepOfMilestone = steps;
    }

    private void enforceLimits() {
        traceRounds();
        if (meter.rounds() >= limits.maxRounds()) {
            throw new LimitReached(Status.ROUND_LIMIT, "reached the limit of " + limits.maxRounds() + " rounds");
        }
        if (meter.seconds() >= limits.seconds()) {
            throw new LimitReached(Status.TIME_LIMIT, "reached the time limit");
        }
    }

    private void traceRounds() {
        while (roundsTraced < meter.rounds()) {
            roundsTraced++;
            observer.traced(new TraceRow(
                    roundsTraced, meter.passes(), meter.seconds(), latest.certificate(), latest.details()));
        }
    }

    private Solution stop(Status status, String reason) {
        if (status == Status.CONVERGED || best.certificate().error() > limits.tolerance()) {
            return new Solution(status, best, reason, limits.tolerance());
        }
        // What the best iterate seems to meet is not the whole certificate.
        return refused != null && status == Status.STALLED
                ? new Solution(status, refused, reason, limits.tolerance())
                : new Solution(status, best, reason + " before the certificate was complete", limits.tolerance());
    }

    /** Unwinds a step from inside an oracle, so that no method has to test limits in its inner loops. */
    private static final class LimitReached extends RuntimeException {
        private final Status status;
        private final String reason;

        LimitReached(Status status, String reason) {
            super(reason, null, false, false);
            this.status = status;
            this.reason = reason;
        }
    }
}
