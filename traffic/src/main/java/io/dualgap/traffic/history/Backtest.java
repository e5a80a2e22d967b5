package io.dualgap.traffic.history;

import io.dualgap.methods.Limits;
import io.dualgap.methods.Meter;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Seeds;
import io.dualgap.methods.shard.Shards;
import io.dualgap.traffic.graph.RoutingShape;
import io.dualgap.traffic.linkload.SlotSolver;
import io.dualgap.traffic.pairs.PairModel;
import io.dualgap.traffic.pairs.PairProfile;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.pairs.PricedMatrix;
import io.dualgap.traffic.pairs.PriorBuilder;
import io.dualgap.traffic.prior.Setting;
import io.dualgap.traffic.screening.Screening;
import io.dualgap.traffic.screening.SlotReadings;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Calibrates intervals on history. Matrices from each half of it are estimated from their own loads, with the other
 * half as the prior. A pair's error is |ln((x + δ) / (estimate + δ))|, and its width is its mean error times a factor:
 * the one at which widths from either half cover 90% of the errors in the other.
 *
 * @param template the readings to imitate: the rows that are NaN here are not read
 */
public record Backtest(Setting setting, Seasons seasons, double[] template, int matrices, double meanDemand)
        implements Serializable {
    static final double COVERAGE = 0.9;

    private static final int MAX_SAMPLES = 96;
    private static final double MAX_DEMANDS = 2e7;

    /** δ is this share of the pair's level, plus a thousandth of the mean demand, so that zeros have a logarithm. */
    private static final double OFFSET = 0.3;

    /** A pair that did not err in a few samples may yet do so. */
    private static final double LEAST_ERROR = 0.01;

    private static final int BINS = 2000;
    private static final double GREATEST_FACTOR = 20;
    private static final Limits ROUGHLY = Limits.of(1e-4, 300);

    /**
     * A shard with a table of levels for each sample, from the other half, and the true matrices of the samples, the
     * first half's first.
     */
    public record Trial(PairShard shard, double[][][] truths) implements Serializable {}

    /** Each pair's δ, and the logarithm of the factor by which its interval extends to each side. */
    public record Widths(double[][] offsets, double[][] reaches) implements Serializable {
        public double low(int k, int origin, double estimate) {
            return (estimate + offsets[k][origin]) / Math.exp(reaches[k][origin]) - offsets[k][origin];
        }

        public double high(int k, int origin, double estimate) {
            return (estimate + offsets[k][origin]) * Math.exp(reaches[k][origin]) - offsets[k][origin];
        }
    }

    /** The matrices that are estimated from each half. */
    private int samplesOfHalf() {
        double affordable = Math.max(
                PairHistory.LEAST_MATRICES,
                MAX_DEMANDS / (double) setting.topology().get().pairs());
        return (int) Math.min(Math.min(MAX_SAMPLES, matrices), affordable) / 2;
    }

    /** What a trial keeps of one pair: its level at each sample's time by the other half, then its samples. */
    public double[] excerpt(PairHistory past) {
        int each = samplesOfHalf();
        int middle = matrices / 2;
        int[] samples = IntStream.range(0, 2 * each)
                .map(k -> k < each
                        ? (int) ((long) k * middle / each)
                        : middle + (int) ((long) (k - each) * (matrices - middle) / each))
                .toArray();
        double[] early = seasons.levels(past, 0, middle);
        double[] late = seasons.levels(past, middle, matrices);
        return Vectors.concat(
                Vectors.at(samples, slot -> (slot < middle ? late : early)[seasons.cellOf(slot)]),
                Vectors.select(past.demands(), samples));
    }

    /** There is a table for each number of an {@link #excerpt}. */
    public static Trial trial(PairShard shard, double[][][] tables) {
        return new Trial(
                shard.with(new PairProfile(Arrays.copyOf(tables, tables.length / 2))),
                Arrays.copyOfRange(tables, tables.length / 2, tables.length));
    }

    public Shards<Widths> calibrate(Shards<Trial> trials) {
        int samples = 2 * samplesOfHalf();
        List<PricedMatrix> answers = IntStream.range(0, samples)
                .mapToObj(sample -> estimate(trials, sample))
                .toList();
        Backtest self = this;
        double[] histogram = trials.sum(trial -> self.histogram(trial, answers));
        Arrays.parallelPrefix(histogram, Double::sum);
        double wanted = COVERAGE * histogram[BINS - 1];
        double factor = (double) (1
                        + Arrays.stream(histogram)
                                .filter(below -> below < wanted)
                                .count())
                * GREATEST_FACTOR
                / BINS;
        return trials.view(trial -> {
            List<IntFunction<double[]>> columns = columns(trial, answers);
            Widths widths =
                    new Widths(new double[trial.shard.destinations()][], new double[trial.shard.destinations()][]);
            for (int k = 0; k < widths.offsets.length; k++) {
                widths.offsets[k] = self.offsets(trial.shard, k);
                widths.reaches[k] = Vectors.times(factor, meanError(self.errors(trial, columns, k)));
            }
            return widths;
        });
    }

    private PricedMatrix estimate(Shards<Trial> trials, int sample) {
        RoutingShape shape = setting.topology().get().shape();
        double[] loads = trials.sum(trial -> {
            double[] sums = new double[shape.rows()];
            for (int k = 0; k < trial.shard.destinations(); k++) {
                shape.addLoads(trial.shard.routes(k), trial.truths[sample][k].clone(), sums);
            }
            return sums;
        });
        SplittableRandom random = Seeds.random(setting.seed(), sample);
        Arrays.setAll(
                loads,
                row -> Double.isNaN(template[row])
                        ? Double.NaN
                        : loads[row] * Math.exp(setting.noise() * random.nextGaussian()));
        Shards<PairShard> shards = trials.view(Trial::shard);
        PairModel prior = new PriorBuilder(
                        shards, shape, PairModel.flat(shape.nodes()).during(sample), loads, new Meter())
                .build(PriorBuilder.Kind.UNIFORM);
        double noise = Math.max(Screening.LEAST_NOISE, setting.noise());
        return SlotSolver.fitRoughly(shards, setting.topology(), SlotReadings.of(sample, loads), prior, noise, ROUGHLY)
                .answer();
    }

    /** Counts the errors of each half, in units of the pair's mean error in the other. */
    private double[] histogram(Trial trial, List<PricedMatrix> answers) {
        double[] counts = new double[BINS];
        List<IntFunction<double[]>> columns = columns(trial, answers);
        int each = answers.size() / 2;
        for (int k = 0; k < trial.shard.destinations(); k++) {
            List<double[]> errors = errors(trial, columns, k);
            List<double[]> units =
                    List.of(meanError(errors.subList(each, 2 * each)), meanError(errors.subList(0, each)));
            for (int sample = 0; sample < errors.size(); sample++) {
                double[] ratios = Vectors.divide(errors.get(sample), units.get(sample / each));
                for (int origin = 0; origin < ratios.length; origin++) {
                    boolean active = trial.truths[sample][k][origin] > 0 || ratios[origin] > 1;
                    counts[(int) Math.min(BINS - 1, ratios[origin] / GREATEST_FACTOR * BINS)] += active ? 1 : 0;
                }
            }
        }
        return counts;
    }

    private static List<IntFunction<double[]>> columns(Trial trial, List<PricedMatrix> answers) {
        return answers.stream().map(answer -> answer.columnsOf(trial.shard)).toList();
    }

    /** For each sample, the errors of the pairs to the k-th destination. */
    private List<double[]> errors(Trial trial, List<IntFunction<double[]>> columns, int k) {
        double[] offsets = offsets(trial.shard, k);
        return IntStream.range(0, columns.size())
                .mapToObj(sample -> Vectors.map(
                        Vectors.divide(
                                Vectors.plus(trial.truths[sample][k], 1, offsets),
                                Vectors.plus(columns.get(sample).apply(k), 1, offsets)),
                        ratio -> Math.abs(Math.log(ratio))))
                .toList();
    }

    private double[] offsets(PairShard shard, int k) {
        double[] offsets = Vectors.filled(shard.shape().nodes(), meanDemand / 1000);
        double[] levels = new double[offsets.length];
        int samples = 2 * samplesOfHalf();
        for (int sample = 0; sample < samples; sample++) {
            shard.prior(k, PairModel.flat(offsets.length).during(sample), levels);
            Vectors.addScaled(offsets, OFFSET / samples, levels);
        }
        return offsets;
    }

    private static double[] meanError(List<double[]> errors) {
        double[] mean = Vectors.filled(errors.get(0).length, LEAST_ERROR);
        errors.forEach(sample -> Vectors.addScaled(mean, 1.0 / errors.size(), sample));
        return mean;
    }
}
