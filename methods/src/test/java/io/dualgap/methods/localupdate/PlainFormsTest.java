package io.dualgap.methods.localupdate;

import static io.dualgap.methods.localupdate.TinyRidge.IN_SHARD;
import static io.dualgap.methods.localupdate.TinyRidge.ROWS;
import static io.dualgap.methods.localupdate.TinyRidge.SHARDS;
import static io.dualgap.methods.localupdate.TinyRidge.gradient;
import static io.dualgap.methods.localupdate.TinyRidge.hessian;
import static io.dualgap.methods.localupdate.TinyRidge.row;
import static io.dualgap.methods.localupdate.TinyRidge.zero;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.methods.Method;
import io.dualgap.methods.SgdSettings;
import io.dualgap.methods.SplitSettings;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.methods.split.SplitProblem;
import io.dualgap.methods.split.SplitTuning;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.RealVector;
import org.junit.jupiter.api.Test;

/** Each plain form beside its textbook update, and under its proven rate. */
class PlainFormsTest {
    private static final SplitSettings PLAIN = SplitSettings.defaults().plain(true);
    private static final long SEED = 7;
    private static final int STEPS = 8;
    private static final int RUNS = 300;

    /** The greatest smoothness of one row's loss. */
    private static final double SMOOTHNESS = IntStream.range(0, ROWS)
            .mapToDouble(i -> row(i).dotProduct(row(i)))
            .max()
            .orElseThrow();

    private static final double CONVEXITY = TinyRidge.eigenvalues(hessian(0, ROWS))[1];

    private static SplitTuning tuning(SplitSettings split, int batch, long seed) {
        return new SplitTuning(split, SgdSettings.defaults().batch(batch), seed);
    }

    /** The rows that a shard draws in a round. */
    private static int[] draws(long round, int shard, int count) {
        SplittableRandom random = Seeds.random(SEED, round, shard);
        return IntStream.range(0, count)
                .map(draw -> shard * IN_SHARD + random.nextInt(IN_SHARD))
                .toArray();
    }

    private static int[] batchOfTwoAShard(long round) {
        return IntStream.range(0, SHARDS)
                .flatMap(shard -> Arrays.stream(draws(round, shard, 2)))
                .toArray();
    }

    private static void assertSame(RealVector actual, RealVector expected) {
        assertThat(actual.toArray()).containsExactly(expected.toArray(), within(1e-12));
    }

    /** E ‖x − x*‖² after each step. */
    private static double[] meanSquaredErrors(TinyRidge problem, LongFunction<Method<SplitProblem>> seeded, int steps) {
        double[] errors = new double[steps + 1];
        RealVector optimum = problem.optimum();
        for (long seed = 0; seed < RUNS; seed++) {
            List<RealVector> path = problem.path(seeded.apply(seed), steps);
            Arrays.setAll(errors, k -> errors[k] + Math.pow(path.get(k).getDistance(optimum), 2) / RUNS);
        }
        return errors;
    }

    /** The bound must fall far, or it would prove nothing. */
    private static void assertBounded(double[] errors, IntToDoubleFunction bound) {
        IntStream.range(0, errors.length)
                .forEach(k -> assertThat(errors[k])
                        .as("step %d", k)
                        .isLessThanOrEqualTo(bound.applyAsDouble(k) * (1 + 1e-12)));
        assertThat(bound.applyAsDouble(errors.length - 1)).isLessThan(errors[0] / 20);
    }

    @Test
    void sgdTakesProximalStepsAlongTheMeanOfItsBatch() {
        TinyRidge problem = new TinyRidge(0.1, 0.05);
        List<RealVector> path = problem.path(new Sgd(tuning(PLAIN.stepSize(0.3), 2, SEED)), STEPS);

        RealVector x = zero();
        for (int step = 1; step <= STEPS; step++) {
            RealVector sum = zero();
            for (int i : batchOfTwoAShard(step)) {
                sum = sum.add(gradient(i, x));
            }
            x = problem.prox(x.combine(1, -0.3 / 4, sum), 0.3);
            assertSame(path.get(step), x);
        }
    }

    @Test
    void sagaCorrectsItsBatchByATableThatLasts() {
        TinyRidge problem = new TinyRidge(0.1, 0.05);
        List<RealVector> path = problem.path(new Saga(tuning(PLAIN.stepSize(0.3), 2, SEED)), STEPS);

        RealVector x = zero();
        RealVector[] table =
                IntStream.range(0, ROWS).mapToObj(i -> gradient(i, zero())).toArray(RealVector[]::new);
        for (int step = 1; step <= STEPS; step++) {
            RealVector estimate =
                    Arrays.stream(table).reduce(RealVector::add).orElseThrow().mapDivide(ROWS);
            for (int i : batchOfTwoAShard(step)) {
                estimate = estimate.combine(1, 1.0 / 4, gradient(i, x).subtract(table[i]));
            }
            for (int i : batchOfTwoAShard(step)) {
                table[i] = gradient(i, x);
            }
            x = problem.prox(x.combine(1, -0.3, estimate), 0.3);
            assertSame(path.get(step), x);
        }
    }

    /** The scaled form. The first step only certifies z = 0, from which the shards work. */
    @Test
    void admmSolvesLocallyThenAveragesThenMovesItsMultipliers() {
        TinyRidge problem = new TinyRidge(0.1, 0.05);
        double rho = 0.7;
        List<RealVector> path = problem.path(new Admm(tuning(PLAIN.rho(rho).localPasses(200), 1, SEED)), STEPS);

        RealVector z = zero();
        RealVector[] v = {zero(), zero()};
        for (int step = 2; step <= STEPS; step++) {
            RealVector[] x = new RealVector[SHARDS];
            for (int k = 0; k < SHARDS; k++) {
                int first = k * IN_SHARD;
                x[k] = TinyRidge.solve(
                        hessian(first, first + IN_SHARD),
                        rho,
                        z.subtract(v[k]).combine(rho, -1, gradient(first, first + IN_SHARD, zero())));
            }
            z = problem.prox(x[0].add(v[0]).add(x[1]).add(v[1]).mapDivide(SHARDS), 1 / (SHARDS * rho));
            for (int k = 0; k < SHARDS; k++) {
                v[k] = v[k].add(x[k]).subtract(z);
            }
            assertSame(path.get(step), z);
        }
    }

    /** CoCoA+ with σ′ = K, and a pass of SDCA as its local solver. The first step only certifies w = 0. */
    @Test
    void dualAscentAddsTheShardsCoordinateSteps() {
        TinyRidge problem = new TinyRidge(0.4, 0);
        List<RealVector> path = problem.path(new DualAscent(tuning(PLAIN, 1, SEED)), STEPS);

        double scale = 1 / (problem.l2 * ROWS);
        double[] alpha = new double[ROWS];
        RealVector w = zero();
        for (int step = 2; step <= STEPS; step++) {
            RealVector next = w;
            for (int shard = 0; shard < SHARDS; shard++) {
                RealVector change = zero();
                for (int i : draws(step, shard, IN_SHARD)) {
                    double delta = (TinyRidge.label(i) - alpha[i] - row(i).dotProduct(w.combine(1, SHARDS, change)))
                            / (1 + SHARDS * scale * row(i).dotProduct(row(i)));
                    alpha[i] += delta;
                    change = change.combine(1, scale * delta, row(i));
                }
                next = next.add(change);
            }
            w = next;
            assertSame(path.get(step), w);
        }
    }

    /** For γ ≤ 1 / 2L: (1 − γμ)ᵏ R² + 2γσ² / μ, where σ² is the batch's variance at the optimum. */
    @Test
    void sgdFallsLinearlyToItsNoiseFloor() {
        TinyRidge problem = new TinyRidge(0, 0);
        RealVector optimum = problem.optimum();
        double step = 1 / (4 * SMOOTHNESS);
        double variance = IntStream.range(0, ROWS)
                        .mapToDouble(i -> Math.pow(gradient(i, optimum).getNorm(), 2))
                        .sum()
                / ROWS
                / SHARDS;

        double[] errors = meanSquaredErrors(problem, seed -> new Sgd(tuning(PLAIN.stepSize(step), 1, seed)), 80);

        assertBounded(errors, k -> Math.pow(1 - step * CONVEXITY, k) * errors[0] + 2 * step * variance / CONVEXITY);
    }

    /** At the default step of about 1 / 3L: (1 − min(1 / 4n, μ / 3L))ᵏ (R² + 2n (f(x₀) − f*) / 3L). */
    @Test
    void sagaConvergesLinearly() {
        TinyRidge problem = new TinyRidge(0, 0);
        double excess = problem.objective(zero()) - problem.objective(problem.optimum());
        double rate = 1 - Math.min(1.0 / (4 * ROWS), CONVEXITY / (3 * SMOOTHNESS));

        double[] errors = meanSquaredErrors(problem, seed -> new Saga(tuning(PLAIN, 1, seed)), 300);

        assertBounded(errors, k -> Math.pow(rate, k) * (errors[0] + 2 * ROWS * excess / (3 * SMOOTHNESS)));
    }

    /** The points x + v contract by (1 + δ) / 2, for δ the greatest |h − ρ| / (h + ρ) over the shards' curvatures h. */
    @Test
    void admmContractsAsDouglasRachfordDoes() {
        TinyRidge problem = new TinyRidge(0.1, 0);
        RealVector optimum = problem.optimum();
        double rho = 0.3;
        double delta = 0;
        double squaredStart = 0;
        for (int first = 0; first < ROWS; first += IN_SHARD) {
            for (double h : TinyRidge.eigenvalues(hessian(first, first + IN_SHARD))) {
                delta = Math.max(delta, Math.abs(h - rho) / (h + rho));
            }
            squaredStart += Math.pow(
                    optimum.combine(1, -1 / rho, gradient(first, first + IN_SHARD, optimum))
                            .getNorm(),
                    2);
        }
        double rate = (1 + delta) / 2;
        double reach = Math.sqrt(squaredStart / SHARDS);

        double[] errors = problem.path(new Admm(tuning(PLAIN.rho(rho).localPasses(200), 1, SEED)), 30).stream()
                .skip(1)
                .mapToDouble(optimum::getDistance)
                .toArray();

        assertBounded(errors, k -> Math.pow(rate, k) * reach);
    }

    /** The dual's error falls by 1 − (1 − Θ) λn / (λn + σ′ max ‖Aₖ‖²) a round, and bounds λ ‖w − w*‖² / 2. */
    @Test
    void dualAscentConvergesLinearly() {
        TinyRidge problem = new TinyRidge(0.4, 0);
        double weight = problem.l2 * ROWS;
        double theta = Math.pow(1 - weight / (weight + SHARDS * SMOOTHNESS) / IN_SHARD, IN_SHARD);
        double largest = ROWS
                * Math.max(
                        TinyRidge.eigenvalues(hessian(0, IN_SHARD))[0],
                        TinyRidge.eigenvalues(hessian(IN_SHARD, ROWS))[0]);
        double rate = 1 - (1 - theta) * weight / (weight + SHARDS * largest);

        double[] errors = meanSquaredErrors(problem, seed -> new DualAscent(tuning(PLAIN, 1, seed)), 80);

        assertBounded(
                Arrays.copyOfRange(errors, 1, errors.length),
                k -> Math.pow(rate, k) * 2 * problem.objective(problem.optimum()) / problem.l2);
    }
}
