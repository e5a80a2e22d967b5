package io.dualgap.cli;

import io.dualgap.Progress;
import java.io.PrintWriter;
import java.util.Locale;

/** Prints the current gap now and then, so that a short run prints nothing. */
final class ProgressLines implements Progress {
    private final PrintWriter err;
    private final double secondsBetween;
    private double lastPrinted;

    ProgressLines(PrintWriter err, double secondsBetween) {
        this.err = err;
        this.secondsBetween = secondsBetween;
    }

    @Override
    public void afterRound(long round, double seconds, double relativeGap, double relativeResidual) {
        if (Math.abs(seconds - lastPrinted) >= secondsBetween) {
            lastPrinted = seconds;
            String residual =
                    relativeResidual > 0 ? String.format(Locale.ROOT, ", residual %.2e", relativeResidual) : "";
            err.println(
                    String.format(Locale.ROOT, "round %d, %.1f s: gap %.2e%s", round, seconds, relativeGap, residual));
        }
    }

    @Override
    public void afterLearningStep(int step, int steps, double seconds) {
        if (Math.abs(seconds - lastPrinted) >= secondsBetween) {
            lastPrinted = seconds;
            err.println(String.format(Locale.ROOT, "learning the prior, step %d of %d, %.1f s", step, steps, seconds));
        }
    }
}
