package io.dualgap.methods.finitesum;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.Limits;
import io.dualgap.methods.Method;
import io.dualgap.methods.SgdSettings;
import io.dualgap.methods.Solution;
import io.dualgap.methods.SplitSettings;
import io.dualgap.methods.Status;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.localupdate.Sgd;
import io.dualgap.methods.loss.Logistic;
import io.dualgap.methods.loss.Multinomial;
import io.dualgap.methods.loss.RowLoss;
import io.dualgap.methods.split.SplitTuning;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class FiniteSumTest {
    /** Any point's objective is at least the optimum, so no bound may exceed it, however the point was found. */
    @Property(tries = 150, seed = "1")
    void theGapIsNeverBelowTheTrueError(
            @ForAll long seed, @ForAll RandomSum.Kind kind, @ForAll @IntRange(min = 1, max = 12) int rounds) {
        RandomSum sum = new RandomSum(seed, kind, 3);
        double nearOptimum = sum.optimum();
        List<Method<? super FiniteSum>> methods = sum.exactMethods(seed);
        methods.add(new Sgd(SplitTuning.of(seed)));

        for (Method<? super FiniteSum> method : methods) {
            Iterate stopped = sum.solve(method, Limits.of(1e-13, rounds)).best();
            Certificate certificate = stopped.certificate();
            double error = sum.objective(stopped.point()) - nearOptimum;

            assertThat(certificate.objective()).isCloseTo(sum.objective(stopped.point()), within(1e-12 * (1 + error)));
            assertThat(certificate.bound()).as("%s", method).isLessThanOrEqualTo(nearOptimum + 1e-13);
            assertThat(certificate.relativeGap()
                            * Math.max(Math.abs(certificate.objective()), Math.abs(certificate.bound())))
                    .isGreaterThanOrEqualTo(error - 1e-13);
        }
    }

    @Property(tries = 100, seed = "1")
    void everyMethodConvergesThoughShardsDiffer(@ForAll long seed, @ForAll RandomSum.Kind kind) {
        RandomSum sum = new RandomSum(seed, kind, 4);
        double tolerance = kind == RandomSum.Kind.HINGE ? 1e-4 : 1e-6;
        double optimum = sum.optimum();

        for (Method<? super FiniteSum> method : sum.exactMethods(seed)) {
            Solution solution = sum.solve(method, Limits.of(tolerance, 3000));
            assertThat(solution.status())
                    .as("%s: %s", method, solution.message())
                    .isEqualTo(Status.CONVERGED);
            assertThat(sum.objective(solution.best().point())).isCloseTo(optimum, withinPercentage(101 * tolerance));
        }
    }

    @Property(tries = 60, seed = "1")
    void sgdGetsCloseWithEveryScheduleAndAveraging(
            @ForAll long seed,
            @ForAll RandomSum.Kind kind,
            @ForAll SgdSettings.Schedule schedule,
            @ForAll SgdSettings.Averaging averaging,
            @ForAll boolean clipped) {
        RandomSum sum = new RandomSum(seed, kind, 2);
        SgdSettings settings = SgdSettings.defaults()
                .schedule(schedule)
                .averaging(averaging)
                .step(schedule == SgdSettings.Schedule.CONSTANT ? 0.02 : 1);
        Iterate reached = sum.solve(
                        new Sgd(new SplitTuning(SplitSettings.defaults(), clipped ? settings.clip(4) : settings, seed)),
                        Limits.of(1e-4, 400))
                .best();

        assertThat(sum.objective(reached.point())).isCloseTo(sum.optimum(), withinPercentage(1));
    }

    @Property(tries = 2000, seed = "1")
    void eachLossAgreesWithItsDerivativesAndItsConjugate(@ForAll long seed, @ForAll RandomSum.Kind kind) {
        Random random = new Random(seed);
        RowLoss loss = kind.loss();
        double y = kind.label(random.nextInt(6));
        double[] z = random.doubles(loss.width(), -4, 4).toArray();
        double[] direction = random.doubles(loss.width(), -1, 1).toArray();
        double[] slope = new double[z.length];
        double[] nudged = new double[z.length];
        double value = loss.value(z, y, slope);
        double further = loss.value(Vectors.plus(z, 1e-8, direction), y, nudged);

        assertThat(value).isCloseTo(kind.naive(z, y), within(1e-13));
        assertThat((further - value) / 1e-8).isCloseTo(Vectors.dot(slope, direction), within(1e-4));
        loss.curve(z, y, slope, direction);
        assertThat(Vectors.times(1e8, Vectors.minus(nudged, slope))).containsExactly(direction, within(1e-4));
        double conjugate = loss.conjugate(slope, y);
        assertThat(conjugate).isCloseTo(Vectors.dot(slope, z) - value, within(1e-12));

        double[] bound = {conjugate + loss.least(y), 0};
        loss.tighten(z, y, slope, bound);
        double shrunk = random.nextDouble();
        assertThat(loss.conjugate(Vectors.times(1 - shrunk, slope), y))
                .isLessThanOrEqualTo(conjugate - shrunk * (bound[0] - shrunk * bound[1]) + 1e-12);
    }

    /** β is a subgradient at a point exactly when Fenchel's inequality is tight there. */
    @Property(tries = 2000, seed = "1")
    void theDualStepIsExact(@ForAll long seed, @ForAll RandomSum.Kind kind) {
        Random random = new Random(seed);
        RowLoss loss = kind.loss();
        double y = kind.label(random.nextInt(6));
        double q = Math.pow(10, random.nextDouble(-3, 3));
        double[] z = random.doubles(loss.width(), -8, 8).toArray();
        double[] alpha = new double[z.length];
        loss.value(random.doubles(z.length, -3, 3).toArray(), y, alpha);
        double[] beta = alpha.clone();

        loss.ascend(z, y, q, beta);

        double[] moved = Vectors.plus(z, -q, Vectors.minus(beta, alpha));
        double value = loss.value(moved, y, new double[z.length]);
        assertThat(value + loss.conjugate(beta, y)).isCloseTo(Vectors.dot(beta, moved), within(1e-8));
    }

    @Example
    void aHugeMarginHasAFiniteLoss() {
        assertThat(new Logistic().value(new double[] {-800}, 1, new double[1])).isEqualTo(800);
        assertThat(new Multinomial(2).value(new double[] {800, 0}, 1, new double[2]))
                .isEqualTo(800);
    }

    /** A line search may try such points, and the best bound of all that it tried is kept. */
    @Property(tries = 300, seed = "1")
    void aWildPointGivesNoBoundAboveAValueOfTheObjective(@ForAll long seed, @ForAll RandomSum.Kind kind) {
        RandomSum problem = new RandomSum(seed, kind, 3);
        FiniteSum sum = problem.posed();
        Random random = new Random(seed);
        double atZero = problem.objective(sum.start());

        for (double size = 1; size < 100; size *= 1.3) {
            double[] wild = random.doubles(sum.start().length, -size, size).toArray();
            assertThat(sum.evaluate(wild).certificate().bound()).isLessThanOrEqualTo(atZero + 1e-9);
        }
    }
}
