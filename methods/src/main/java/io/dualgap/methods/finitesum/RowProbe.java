package io.dualgap.methods.finitesum;

import io.dualgap.methods.Meter;
import io.dualgap.methods.linalg.Rows;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.loss.RowLoss;
import io.dualgap.methods.shard.Fold;
import io.dualgap.methods.shard.Packet;
import io.dualgap.methods.shard.Shards;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tests directions row by row, for what a sum over rows would hide. Each test is one round. */
record RowProbe(Shards<Block> shards, RowModel model, RowAudit.Survey survey, Meter meter) {
    /** A prediction may change by this much and leave an exponential loss's curvature, and its dual, as they were. */
    static final double LONGEST_CHANGE = 0.5;

    /** A change in a prediction is none below this share of its terms. */
    private static final double NO_CHANGE = 1e-11;

    /** Slopes that leave a piecewise loss's range by this share of a column's whole slope are rounding. */
    private static final double NO_OVERSHOOT = 1e-9;

    /** A direction's entries that move the predictions this much less than another does are rounding. */
    private static final double NO_ENTRY = 1e-9;

    /** On a direction of endless descent, no row loses more than this share of what the best one gains. */
    private static final double NO_LOSS = 1e-6;

    private static final int MAX_NAMED = 4;

    /**
     * Whether the slopes after a step are ones that the loss can have, and a flat direction changes no row that counts.
     */
    boolean holds(double[] point, double[] move, double[] flat) {
        meter.chargeRound(1);
        RowModel rows = model;
        double offset = offset(flat);
        Packet found = new Packet(shards.reduce(
                Packet.of(point, move, flat),
                (block, sent) -> overshoots(block, rows, new Packet(sent), offset),
                Fold.MAX));
        if (found.takeOne() > LONGEST_CHANGE || found.takeOne() > NO_CHANGE) {
            return false;
        }
        double[] overshoots = found.take(model.columns());
        double[] slopes = found.takeRest();
        return IntStream.range(0, slopes.length).allMatch(j -> overshoots[j] <= NO_OVERSHOOT * slopes[j]);
    }

    /** The size of the terms that centring took out of every prediction along a direction. */
    private double offset(double[] direction) {
        return Vectors.norm(
                Vectors.multiply(direction, Vectors.repeatEach(survey.units().centres(), model.width())), 1);
    }

    /** The longest change, the greatest along the flat direction, and by column Σ ω |a| of overshoots and of slopes. */
    private static double[] overshoots(Block block, RowModel model, Packet sent, double offset) {
        double[] point = sent.take(model.dimension());
        double[] move = sent.take(model.dimension());
        double[] flat = sent.takeRest();
        RowLoss loss = model.loss();
        double[] z = new double[model.width()];
        double[] slope = new double[model.width()];
        double[] overshoots = new double[model.columns()];
        double[] slopes = new double[model.columns()];
        double longest = 0;
        double unflat = 0;
        for (int row = 0; row < block.size(); row++) {
            if (block.weights()[row] == 0) {
                continue;
            }
            double y = RowExpansion.predict(loss, block, row, point, z);
            loss.value(z, y, slope);
            double curvature = z.length == 1 ? loss.curvature(z, y, slope) : Vectors.norm(slope);
            double[] change = change(block.rows(), row, move, z.length);
            if (loss.shape() == RowLoss.Shape.EXPONENTIAL) {
                longest = Math.max(longest, curvature > 0 ? size(change) : 0);
            } else {
                double after = slope[0] + curvature * change[0];
                block.rows().addSizesTo(row, block.weights()[row] * loss.overshoot(after, y), overshoots);
                block.rows().addSizesTo(row, block.weights()[row] * Math.abs(after), slopes);
            }
            if (curvature > 0 || loss.shape() == RowLoss.Shape.EXPONENTIAL) {
                unflat = Math.max(
                        unflat,
                        share(
                                size(change(block.rows(), row, flat, z.length)),
                                block.rows(),
                                row,
                                flat,
                                z.length,
                                offset));
            }
        }
        return Packet.of(new double[] {longest, unflat}, overshoots, slopes);
    }

    /**
     * Looks for a direction in which no row's loss ever rises and some row's falls, so that no point is optimal. It
     * tries each single coefficient, and the given directions.
     */
    Optional<String> recession(double[] move, double[] flat) {
        meter.chargeRound(1);
        RowModel rows = model;
        List<double[]> directions = List.of(cleaned(move), cleaned(flat));
        double[] offsets = directions.stream().mapToDouble(this::offset).toArray();
        Packet found = new Packet(shards.reduce(
                Packet.of(directions.get(0), directions.get(1)),
                (block, sent) -> {
                    Packet both = new Packet(sent);
                    return Packet.of(
                            along(block, rows, both.take(rows.dimension()), offsets[0]),
                            along(block, rows, both.takeRest(), offsets[1]),
                            alongAxes(block, rows));
                },
                Fold.MAX));
        for (double[] direction : directions) {
            double[] extremes = found.take(3);
            if (extremes[0] > 0 && extremes[1] <= NO_LOSS * extremes[0] && extremes[2] <= NO_CHANGE) {
                return Optional.of(verdict(effects(direction)));
            }
        }
        double[] hurts = found.takeRest();
        double[] harmless = Vectors.of(model.dimension(), k -> hurts[2 * k] != hurts[2 * k + 1] ? 1 : 0);
        return Vectors.sum(harmless) > 0 ? Optional.of(verdict(harmless)) : Optional.empty();
    }

    private double[] effects(double[] direction) {
        return Vectors.of(direction.length, k -> Math.abs(direction[k]) * survey.reach()[k / model.width()]);
    }

    private double[] cleaned(double[] direction) {
        double[] effects = effects(direction);
        double least = NO_ENTRY * Vectors.max(effects);
        return Vectors.of(direction.length, k -> effects[k] > least ? direction[k] : 0);
    }

    /** The greatest change in a row, the greatest harm to one, and the greatest harm as a share of a row's terms. */
    private static double[] along(Block block, RowModel model, double[] direction, double offset) {
        double[] extremes = new double[3];
        for (int row = 0; row < block.size(); row++) {
            if (block.weights()[row] > 0) {
                double[] change = change(block.rows(), row, direction, model.width());
                double harm = -model.loss().recession(change, block.labels()[row]);
                extremes[0] = Math.max(extremes[0], size(change));
                extremes[1] = Math.max(extremes[1], harm);
                extremes[2] = Math.max(extremes[2], share(harm, block.rows(), row, direction, model.width(), offset));
            }
        }
        return extremes;
    }

    /** For each coefficient, 1 if raising it harms some row, and 1 if lowering it does. */
    private static double[] alongAxes(Block block, RowModel model) {
        int width = model.width();
        Rows rows = block.rows();
        double[] hurts = new double[2 * model.dimension()];
        for (int row = 0; row < block.size(); row++) {
            for (int way = 0; block.weights()[row] > 0 && way < 2 * width; way++) {
                double[] change = Vectors.times(way % 2 == 0 ? 1 : -1, Vectors.unit(width, way / 2));
                boolean harms = model.loss().recession(change, block.labels()[row]) < 0;
                for (int start = rows.start(row), e = start; harms && e < rows.start(row + 1); e++) {
                    if (rows.values()[e] != 0) {
                        hurts[2 * rows.column(start, e) * width + (rows.values()[e] > 0 ? way : way ^ 1)] = 1;
                    }
                }
            }
        }
        return hurts;
    }

    private String verdict(double[] effects) {
        int width = model.width();
        double largest = Vectors.max(effects);
        List<Integer> columns = IntStream.range(0, effects.length)
                .filter(k -> effects[k] > largest / 1000)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> -effects[k]))
                .map(k -> k / width)
                .distinct()
                .toList();
        return "no finite optimum exists, as there is no penalty and some rows are separable by "
                + columns.stream().limit(MAX_NAMED).map(survey.names()::apply).collect(Collectors.joining(", "))
                + (columns.size() > MAX_NAMED ? " and " + (columns.size() - MAX_NAMED) + " more" : "");
    }

    private static double[] change(Rows rows, int row, double[] direction, int width) {
        return Vectors.of(width, c -> rows.extendedDot(row, direction, c, width).high());
    }

    /** Of several classes' predictions, only the differences count. */
    private static double size(double[] change) {
        return change.length == 1 ? Math.abs(change[0]) : Vectors.max(change) - change[Vectors.argMin(change)];
    }

    /** An amount as a share of the terms of a row's change along a direction. */
    private static double share(double amount, Rows rows, int row, double[] direction, int width, double offset) {
        double terms = offset;
        for (int start = rows.start(row), e = start; amount > 0 && e < rows.start(row + 1); e++) {
            for (int c = 0; c < width; c++) {
                terms += Math.abs(rows.values()[e] * direction[rows.column(start, e) * width + c]);
            }
        }
        return amount > 0 ? amount / terms : 0;
    }
}
