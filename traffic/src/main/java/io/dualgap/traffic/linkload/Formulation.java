package io.dualgap.traffic.linkload;

import io.dualgap.methods.Meter;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Shards;
import io.dualgap.traffic.pairs.PairCost;
import io.dualgap.traffic.pairs.PairModel;
import io.dualgap.traffic.pairs.PairShard;
import io.dualgap.traffic.pairs.Passes;
import io.dualgap.traffic.pairs.PriorBuilder;
import java.io.Serializable;
import java.util.Map;

/**
 * Turns one slot's readings into a {@link SlotProblem}.
 *
 * @param noise the readings' relative standard error, for the models that are not weighted
 */
public record Formulation(
        Criterion criterion,
        PriorBuilder.Kind prior,
        double noise,
        double loadWeight,
        double priorWeight,
        boolean signed)
        implements Serializable {

    Formulation withNoise(double newNoise) {
        return new Formulation(criterion, prior, newNoise, loadWeight, priorWeight, signed);
    }

    /** How readings and prior are balanced, under the names in {@code summary.json}. */
    public Map<String, Object> balance() {
        return criterion.isWeighted()
                ? Map.of("load_weight", loadWeight, "prior_weight", priorWeight)
                : Map.of("noise", noise);
    }

    /** The prior g. For the simplex it is scaled to the total traffic, as measured or else as the readings suggest. */
    PairModel pairModel(PriorBuilder builder) {
        PairModel pairs = builder.build(prior);
        if (criterion == Criterion.SIMPLEX_ENTROPY) {
            double measured = builder.measuredTotal();
            double sum = builder.loadsOf(pairs).total();
            pairs = Double.isNaN(measured) ? builder.levelled(pairs) : pairs.scaled(sum > 0 ? measured / sum : 0);
        }
        return pairs.with(
                switch (criterion) {
                    case CHI_SQUARE -> PairCost.CHI_SQUARE;
                    case LEAST_SQUARES -> signed ? PairCost.SIGNED_SQUARE : PairCost.SQUARE;
                    default -> PairCost.ENTROPY;
                });
    }

    /** Takes one pass, which finds the readings that no pair can explain. They are left out of the fit. */
    SlotProblem problem(Shards<PairShard> shards, PairModel pairs, Evidence evidence, Meter meter) {
        double[] readings = evidence.values();
        // The price of a row that carries nothing would run to −∞, so it starts there.
        double[] fixedPrices = Vectors.of(
                readings.length,
                row -> evidence.isShut(row, noise) && !criterion.isWeighted() ? Double.NEGATIVE_INFINITY : 0);
        meter.chargePasses(1);
        Passes.Loads survey = shards.sum(fixedPrices, (shard, prices) -> Passes.survey(shard, pairs, prices));
        double priorPotential = survey.total();
        int[] rows = Vectors.where(readings.length, row -> !Double.isNaN(readings[row]) && survey.rows()[row] > 0);
        double[] b = Vectors.select(readings, rows);
        double[] curvature = Vectors.select(survey.rows(), rows);
        // Near the prior, the chi-square is twice the entropy. Dispersions part the curvature from the load.
        double[] priorLoads = Vectors.times(steepness(), curvature);
        if (criterion == Criterion.DISPERSED_ENTROPY) {
            meter.chargePasses(1);
            priorLoads = Vectors.select(Passes.loads(shards, pairs, fixedPrices).rows(), rows);
        }
        boolean keepsTotal = criterion == Criterion.SIMPLEX_ENTROPY && priorPotential > 0;
        double[] softness = switch (criterion) {
            case LEAST_SQUARES -> Vectors.filled(b.length, priorWeight / loadWeight);
            case SIMPLEX_ENTROPY -> Vectors.filled(b.length, priorPotential * priorWeight / loadWeight);
            default -> noisySoftness(evidence, rows, priorLoads, curvature);
        };
        double unit = switch (criterion) {
            case LEAST_SQUARES -> priorWeight;
            case SIMPLEX_ENTROPY -> keepsTotal ? priorWeight / priorPotential : 0;
            default -> 1;
        };
        // Under the entropy the curvature grows with the load, which will end near the reading.
        double[] scales = softness.clone();
        for (int i = 0; i < scales.length; i++) {
            scales[i] += curvature[i] * (pairs.cost() == PairCost.ENTROPY && b[i] > 0 ? b[i] / priorLoads[i] : 1);
        }
        return new SlotProblem(
                pairs,
                priorPotential,
                fixedPrices,
                rows,
                b,
                Vectors.select(evidence.sizes(), rows),
                softness,
                scales,
                keepsTotal,
                unit);
    }

    /**
     * If demands scatter about the prior with variance κ·g and readings about the loads with variance (R·b)², the most
     * probable matrix has softness (R·b)² / κ. The prior's own misfit shows κ.
     */
    private double[] noisySoftness(Evidence evidence, int[] rows, double[] priorLoads, double[] curvature) {
        double[] errors = Vectors.at(rows, row -> evidence.relativeError(row, noise) * evidence.sizes()[row]);
        double[] misfit = Vectors.minus(Vectors.select(evidence.values(), rows), priorLoads);
        double dispersion = Math.max(Vectors.dot(misfit, misfit), Vectors.dot(errors, errors)) / Vectors.sum(curvature);
        return Vectors.map(errors, error -> error == 0 ? 0 : error * (error / dispersion));
    }

    private double steepness() {
        return criterion == Criterion.CHI_SQUARE ? 2 : 1;
    }
}
