package io.dualgap.benchmarks;

import de.bwaldvogel.liblinear.InvalidInputDataException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;

/**
 * {@code fit} beside MLlib and liblinear: load and solve to a relative error of 1e-6, each in a new JVM. A peer is
 * stopped at the first setting that is accurate enough, found by runs that are not counted. dualgap must also prove it.
 */
final class FitSuite {
    static final double ERROR = 1e-6;
    static final int MLLIB_ITERATIONS = 200;

    private static final Path ANSWER = Bench.WORK.resolve("answer.csv");

    private final FitCase fitCase;
    private final Referee referee;
    private double optimum;

    private FitSuite(FitCase fitCase) throws IOException, InvalidInputDataException {
        this.fitCase = fitCase;
        this.referee = new Referee(fitCase);
    }

    static void besidePeers(List<String> wanted) throws IOException, InterruptedException, InvalidInputDataException {
        Bench.header("Case", "auto", "MLlib", "Ratio", "liblinear");
        DoubleSummaryStatistics logRatios = new DoubleSummaryStatistics();
        for (FitCase fitCase : FitCase.named(wanted, FitCase.BESIDE_PEERS)) {
            logRatios.accept(Math.log(new FitSuite(fitCase).compare()));
        }
        System.out.println("\nGeometric mean of the ratios: " + Bench.show(Math.exp(logRatios.getAverage())));
    }

    /** The second of two solves in one JVM, on rows that are already parsed. */
    static void warm(List<String> wanted) throws IOException, InterruptedException {
        Bench.header("Case", "auto", "MLlib", "Its iterations", "Ratio");
        for (FitCase fitCase : FitCase.named(wanted, FitCase.BESIDE_PEERS)) {
            Bench.Timed both = Bench.peer(
                    Bench.java(WarmFit.class), fitCase.data(), fitCase.multinomial(), fitCase.l2(), fitCase.l1());
            double ours = both.figure("/ours");
            double theirs = both.figure("/theirs");
            Bench.row(fitCase.name(), ours, theirs, both.figure("/iterations"), theirs / ours);
        }
    }

    private double compare() throws IOException, InterruptedException {
        Bench.Timed ours = Bench.dualgap(fitCase.options());
        Path coefficients = Bench.RESULT.resolve("coefficients.csv");
        // The optimum is no higher than our answer, so measuring from there can only favour the peers.
        optimum = referee.objective(coefficients);
        if (!ours.converged() || Math.abs(optimum / ours.figure("/lower_bound") - 1) > 1.01 * ERROR) {
            throw new IllegalStateException(
                    fitCase.name() + ": the referee finds " + optimum + " against " + ours.report());
        }
        List<Object> cells = new ArrayList<>(List.of(fitCase.name(), ours.seconds()));
        Bench.Timed mllib = mllib(MLLIB_ITERATIONS);
        if (mllib.figure("/reached") >= 0) {
            mllib = mllib((int) mllib.figure("/reached"));
        }
        cells.addAll(List.of(outcome(mllib, ANSWER), mllib.seconds() / ours.seconds(), liblinear()));
        Bench.row(cells.toArray());
        return mllib.seconds() / ours.seconds();
    }

    private Bench.Timed mllib(int iterations) throws IOException, InterruptedException {
        return Bench.peer(
                Bench.java(MllibPeer.class),
                fitCase.data(),
                referee.features(),
                fitCase.multinomial(),
                fitCase.l2(),
                fitCase.l1(),
                iterations,
                optimum * (1 + ERROR),
                ANSWER);
    }

    /** It has no elastic net and no multinomial loss. */
    private String liblinear() throws IOException, InterruptedException {
        if (fitCase.multinomial() || (fitCase.l1() > 0 && fitCase.l2() > 0)) {
            return "n/a";
        }
        for (int digits = 3; ; digits++) {
            Bench.Timed run = Bench.peer(
                    Bench.java(LiblinearPeer.class),
                    fitCase.data(),
                    fitCase.l2(),
                    fitCase.l1(),
                    Math.pow(10, -digits),
                    ANSWER);
            if (digits == 7 || error(ANSWER) <= ERROR) {
                return outcome(run, ANSWER);
            }
        }
    }

    private double error(Path answer) throws IOException {
        return referee.objective(answer) / optimum - 1;
    }

    /** The seconds, and the error if it is still too large. */
    private String outcome(Bench.Timed run, Path answer) throws IOException {
        double error = error(answer);
        return Bench.outcome(run.seconds(), error <= 1.01 * ERROR, error);
    }
}
