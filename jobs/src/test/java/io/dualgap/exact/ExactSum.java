package io.dualgap.exact;

import static io.dualgap.exact.Exact.ONE;
import static io.dualgap.exact.Exact.ZERO;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Σ ω ℓ(a · w) + Σ l2 w² / 2 + l1 |w| − reward · w, perhaps over w ≥ 0, in {@link Exact} arithmetic. It is convex, so
 * where Newton's method comes to rest is the optimum, wherever it began.
 *
 * @param loss a name of the command line's, or {@code positive-square} for max(0, z − y)² / 2
 */
record ExactSum(String loss, int width, double[][] rows, double[] labels, double[] weights, Terms terms) {
    /** Each has an entry for every coefficient. */
    record Terms(double[] l2, double[] l1, double[] reward, boolean nonnegative) {
        static Terms ofReward(double[] reward) {
            return new Terms(new double[reward.length], new double[reward.length], reward, false);
        }
    }

    private record Row(Exact value, Exact[] slope, Exact[][] curvature) {
        Row(Exact value, Exact slope, Exact curvature) {
            this(value, new Exact[] {slope}, new Exact[][] {{curvature}});
        }
    }

    Exact[] predictions(int row, Exact[] w) {
        return Exact.vector(width, c -> Exact.sum(rows[row].length, j -> w[j * width + c].times(rows[row][j])));
    }

    Exact slope(int row, Exact[] w) {
        return row(row, w).slope[0].times(weights[row]);
    }

    private Row row(int row, Exact[] w) {
        Exact[] z = predictions(row, w);
        Exact y = Exact.of(labels[row]);
        Exact r = z[0].minus(y);
        Exact shortfall = ONE.minus(y.times(z[0]));
        Row square = new Row(r.times(r).times(0.5), r, ONE);
        Row flat = new Row(ZERO, ZERO, ZERO);
        return switch (loss) {
            case "squared" -> square;
            case "positive-square" -> r.sign() > 0 ? square : flat;
            case "huber" ->
                r.abs().compareTo(ONE) <= 0 ? square : new Row(r.abs().minus(Exact.of(0.5)), Exact.of(r.sign()), ZERO);
            case "squared-hinge" ->
                shortfall.sign() > 0
                        ? new Row(shortfall.times(shortfall), y.times(shortfall).times(-2), Exact.of(2))
                        : flat;
            case "poisson" -> {
                Exact mean = z[0].exp();
                yield new Row(mean.minus(y.times(z[0])), mean.minus(y), mean);
            }
            case "logistic" -> {
                Row two = softmax(new Exact[] {z[0], ZERO}, labels[row] > 0 ? 0 : 1);
                yield new Row(two.value, two.slope[0], two.curvature[0][0]);
            }
            default -> softmax(z, (int) labels[row]);
        };
    }

    private static Row softmax(Exact[] z, int label) {
        Exact top = Arrays.stream(z).max(Exact::compareTo).orElseThrow();
        Exact[] powers = Exact.vector(z.length, c -> z[c].minus(top).exp());
        Exact total = Exact.sum(z.length, c -> powers[c]);
        Exact[] p = Exact.vector(z.length, c -> powers[c].over(total));
        return new Row(
                top.minus(z[label]).plus(total.log()),
                Exact.vector(z.length, c -> c == label ? p[c].minus(ONE) : p[c]),
                IntStream.range(0, z.length)
                        .mapToObj(c -> Exact.vector(z.length, d -> p[c].times((c == d ? ONE : ZERO).minus(p[d]))))
                        .toArray(Exact[][]::new));
    }

    Exact value(Exact[] w) {
        return Exact.sum(rows.length, i -> row(i, w).value.times(weights[i]))
                .plus(Exact.sum(
                        w.length,
                        k -> w[k].times(w[k])
                                .times(terms.l2[k] / 2)
                                .plus(w[k].abs().times(terms.l1[k]))
                                .minus(w[k].times(terms.reward[k]))));
    }

    /** What the objective may gain if every coefficient is off by its last digit. */
    double costOfRounding(Exact[] w) {
        double cost = 0;
        for (int i = 0; i < rows.length; i++) {
            double error = 0;
            for (int k = 0; k < w.length; k++) {
                error += Math.abs(rows[i][k / width] * w[k].rounded()) * Math.ulp(1.0);
            }
            cost += weights[i]
                    * error
                    * error
                    * Math.max(row(i, w).curvature[0][0].rounded(), loss.equals("huber") ? 1 / (1 + error) : 0);
        }
        return cost;
    }

    /** The optimum, to some forty digits. */
    Exact[] minimum(double[] start) {
        Exact[] w = Exact.of(start);
        for (int step = 0; step < 300; step++) {
            ExactQuadratic model = model(w);
            Exact[] from = w;
            Exact[] target = model.minimum(from);
            Exact gain = model.gain(from, target);
            Exact value = value(from);
            if (gain.compareTo(value.abs().times(1e-50).plus(Exact.of(1e-70))) < 0) {
                return target;
            }
            for (double length = 1; ; length /= 4) {
                double share = length;
                w = Exact.vector(
                        from.length, k -> from[k].plus(target[k].minus(from[k]).times(share)));
                if (value.minus(value(w)).compareTo(gain.times(share / 100)) >= 0) {
                    break;
                }
            }
        }
        throw new AssertionError("the reference finds no minimum");
    }

    private ExactQuadratic model(Exact[] w) {
        int size = w.length;
        Row[] all = IntStream.range(0, rows.length).mapToObj(i -> row(i, w)).toArray(Row[]::new);
        Exact[] gradient = Exact.vector(
                size,
                k -> Exact.sum(
                                all.length,
                                i -> all[i].slope[k % width].times(weights[i]).times(rows[i][k / width]))
                        .plus(w[k].times(terms.l2[k]))
                        .minus(Exact.of(terms.reward[k])));
        Exact[][] hessian = new Exact[size][size];
        for (int at = 0; at < size * size; at++) {
            int k = at / size;
            int l = at % size;
            hessian[k][l] = Exact.sum(
                    all.length,
                    i -> rows[i][k / width] == 0 || rows[i][l / width] == 0
                            ? ZERO
                            : all[i].curvature[k % width][l % width]
                                    .times(weights[i])
                                    .times(rows[i][k / width])
                                    .times(rows[i][l / width]));
            if (k == l) {
                // A ridge far below any digit that matters makes a flat direction harmless.
                double reach = Arrays.stream(rows)
                        .mapToDouble(row -> Math.abs(row[k / width]))
                        .max()
                        .orElseThrow();
                hessian[k][k] = hessian[k][k]
                        .plus(Exact.of(terms.l2[k]))
                        .plus(Exact.of(reach > 0 ? reach * reach : 1).times(1e-62));
            }
        }
        return new ExactQuadratic(hessian, gradient, terms.l1, terms.nonnegative);
    }
}
