package io.dualgap.methods.localupdate;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Method;
import io.dualgap.methods.PlainIterate;
import io.dualgap.methods.smooth.Evaluation;
import io.dualgap.methods.split.Split;
import io.dualgap.methods.split.SplitProblem;
import io.dualgap.methods.split.SplitTuning;
import java.util.function.Function;

/** Runs a method on a sum, and poses the sum anew at growing intervals if its coordinates go out of date. */
final class Renewal implements Method.Run {
    private static final int FIRST_INTERVAL = 8;
    private static final int GROWTH = 5;
    private static final int LONGEST_INTERVAL = 60;

    private final SplitProblem problem;
    private final Function<Split<?>, SplitRun<?>> starter;
    private final boolean renews;
    private Split<?> split;
    private SplitRun<?> run;
    private int interval = FIRST_INTERVAL;
    private int steps;

    /** A plain form keeps its first coordinates. */
    Renewal(SplitProblem problem, SplitTuning tuning, Function<Split<?>, SplitRun<?>> starter) {
        this.problem = problem;
        this.starter = starter;
        this.split = problem.splitAt(problem.start());
        this.renews = split.ages() && !tuning.split().isPlain();
        this.run = starter.apply(split);
    }

    @Override
    public Iterate current() {
        Evaluation latest = run.latest();
        return new PlainIterate(split.original(latest.point()), latest.certificate(), run.details());
    }

    @Override
    public boolean step() {
        boolean due = renews && steps >= interval;
        if (!due && !run.isLost()) {
            steps++;
            return run.step();
        }
        Split<?> next = problem.splitAt(split.original(run.best().point()));
        close();
        split = next;
        run = starter.apply(split);
        interval = due ? Math.min(LONGEST_INTERVAL, GROWTH * interval) : interval;
        steps = 0;
        return true;
    }

    @Override
    public void close() {
        run.close();
        split.close();
    }
}
