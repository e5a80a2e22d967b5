package io.dualgap.methods.system;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.Meter;
import io.dualgap.methods.Method;
import io.dualgap.methods.dual.DualProblem;
import io.dualgap.methods.dual.PrimalAverage;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.methods.linalg.SymmetricMatrix;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.Box;
import io.dualgap.methods.prox.L1Term;
import io.dualgap.methods.prox.ProxTerm;
import io.dualgap.methods.random.AcceleratedCoordinates;
import io.dualgap.methods.random.CoordinateProblem;
import io.dualgap.methods.random.Quadratic;
import io.dualgap.methods.shard.Packet;
import io.dualgap.methods.shard.Shards;
import io.dualgap.methods.smooth.CurvedProblem;
import io.dualgap.methods.smooth.Evaluation;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The dual of a separable cost over a box, subject to Kx = b on some rows and Kx ≤ b on the rest, where prices must not
 * be positive. The simplex is one more row, of ones. With t = Kᵀy − c, the response is g + t for the norm and g eᵗ for
 * the entropy, clipped to the box. The multipliers that users see are −y.
 */
final class AffineDual implements PosedSystem, CurvedProblem, DualProblem, CoordinateProblem {
    /** The most prices, or variables, for which a Hessian is formed. */
    static final int MAX_DENSE = 1200;

    /** A problem is called infeasible if any solution would have to be this many times longer than its data suggest. */
    private static final double IMPLAUSIBLE = 1e7;

    private final Shards<Slab> slabs;
    private final SystemSpec spec;
    private final Columns columns;
    private final double[] rhs;
    private final double[] start;
    private final Meter meter;
    private final ProxTerm term;
    private final double[] scales;
    private final double rhsSize;
    private final double gapFloor;
    private final double usualLength;

    /** What a shard needs to know beside its slab. */
    private record Columns(boolean entropy, boolean simplex, int prices) implements Serializable {
        double price(Slab slab, int k, double[] y) {
            return slab.vectors().dot(k, y) + (simplex ? y[prices - 1] : 0);
        }

        double respond(Slab slab, int k, double[] y) {
            double[][] data = slab.data();
            double t = price(slab, k, y) - data[1][k];
            return Math.max(
                    data[2][k],
                    Math.min(data[3][k], !entropy ? data[0][k] + t : data[0][k] == 0 ? 0 : data[0][k] * Math.exp(t)));
        }

        double cost(Slab slab, int k, double x) {
            double g = slab.data()[0][k];
            return slab.data()[1][k] * x + (!entropy ? (x - g) * (x - g) / 2 : x > 0 ? x * Math.log(x / g) - x + g : g);
        }

        double curvature(Slab slab, int k, double x) {
            return x <= slab.data()[2][k] || x >= slab.data()[3][k] ? 0 : entropy ? x : 1;
        }

        void addTo(Slab slab, int k, double factor, double[] target) {
            slab.vectors().addTo(k, factor, target);
            target[prices - 1] += simplex ? factor : 0;
        }

        /** Kx, then the cost. */
        double[] loads(Slab slab, double[] y) {
            double[] sums = new double[prices + 1];
            for (int k = 0; k < slab.size(); k++) {
                double x = respond(slab, k, y);
                addTo(slab, k, x, sums);
                sums[prices] += cost(slab, k, x);
            }
            return sums;
        }

        /** The Hessian's diagonal as if no bound were met, then Σ K² for each row. */
        double[] diagonal(Slab slab, double[] y) {
            double[] diagonal = new double[prices];
            double[] squares = new double[prices];
            for (int k = 0; k < slab.size(); k++) {
                double weight = entropy ? respond(slab, k, y) : 1;
                slab.vectors().addSquaresTo(k, weight, diagonal);
                slab.vectors().addSquaresTo(k, 1, squares);
                diagonal[prices - 1] += simplex ? weight : 0;
                squares[prices - 1] += simplex ? 1 : 0;
            }
            return Packet.of(diagonal, squares);
        }

        double[] hessian(Slab slab, double[] y) {
            SymmetricMatrix hessian = SymmetricMatrix.zeros(prices);
            double[] withOnes = new double[prices];
            for (int k = 0; k < slab.size(); k++) {
                double curvature = curvature(slab, k, respond(slab, k, y));
                slab.vectors().addOuterProductTo(k, curvature, hessian);
                addTo(slab, k, curvature, withOnes);
            }
            for (int i = 0; simplex && i < prices; i++) {
                hessian.add(prices - 1, i, withOnes[i]);
            }
            return Packet.of(loads(slab, y), hessian.packed());
        }

        /** The most that d · Kx can be on the box's finite sides, and the squared pull toward its infinite ones. */
        double[] support(Slab slab, double[] d) {
            double[] sums = new double[2];
            for (int k = 0; k < slab.size(); k++) {
                double t = price(slab, k, d);
                double side = entropy && slab.data()[0][k] == 0 ? 0 : slab.data()[t > 0 ? 3 : 2][k];
                sums[Double.isFinite(side) ? 0 : 1] += Double.isFinite(side) ? t * side : t * t;
            }
            return sums;
        }
    }

    AffineDual(Shards<Slab> slabs, SystemSpec spec, double[] start, Meter meter) {
        Columns kernel = new Columns(spec.goal() == Goal.ENTROPY, spec.simplex(), spec.prices());
        this.slabs = slabs;
        this.spec = spec;
        this.columns = kernel;
        this.start = start;
        this.meter = meter;
        this.rhs = spec.simplex() ? Vectors.concat(spec.rhs(), new double[] {1}) : spec.rhs();
        this.term = spec.inequalities() == 0
                ? L1Term.NONE
                : new Box(
                        Vectors.filled(rhs.length, Double.NEGATIVE_INFINITY),
                        Vectors.of(rhs.length, i -> isInequality(spec, i) ? 0 : Double.POSITIVE_INFINITY));
        meter.chargePasses(2);
        Packet survey = new Packet(slabs.sum(
                new double[rhs.length], (slab, y) -> Packet.of(kernel.diagonal(slab, y), kernel.loads(slab, y))));
        double[] diagonal = survey.take(rhs.length);
        double[] norms = Vectors.power(survey.take(rhs.length), 0.5);
        double[] loads = survey.take(rhs.length);
        // Under the entropy the curvature grows with the load, which will end at the right-hand side.
        this.scales = Vectors.of(rhs.length, i -> {
            double scale =
                    diagonal[i] + (kernel.entropy ? Math.abs(rhs[i]) * norms[i] / Math.sqrt(spec.variables()) : 0);
            return scale > 0 && Double.isFinite(scale) ? scale : 1;
        });
        this.rhsSize = Vectors.norm(rhs) > 0 ? Vectors.norm(rhs) : Vectors.norm(loads);
        this.gapFloor = 1e-8 * (kernel.entropy ? Vectors.sum(spec.prior()) : Vectors.dot(spec.prior(), spec.prior()));
        this.usualLength = Vectors.norm(spec.bounds().prox(spec.prior(), 1))
                + Vectors.norm(Vectors.of(rhs.length, i -> norms[i] > 0 ? rhs[i] / norms[i] : 0));
    }

    private static boolean isInequality(SystemSpec spec, int row) {
        return row >= spec.rows() - spec.inequalities() && row < spec.rows();
    }

    @Override
    public double[] start() {
        return start;
    }

    @Override
    public Meter meter() {
        return meter;
    }

    @Override
    public ProxTerm term() {
        return term;
    }

    @Override
    public double[] scales() {
        return scales;
    }

    @Override
    public Evaluation evaluate(double[] y) {
        meter.chargeRound(1);
        return evaluation(y, new Packet(slabs.sum(y, columns::loads)));
    }

    private Evaluation evaluation(double[] y, Packet sums) {
        double[] residual = Vectors.minus(sums.take(y.length), rhs);
        return evaluationOf(y, new Response(sums.takeOne(), residual));
    }

    @Override
    public Certificate certify(Response primal, double dualValue) {
        double misfit = Vectors.norm(Vectors.of(
                rhs.length, i -> isInequality(spec, i) ? Math.max(0, primal.residual()[i]) : primal.residual()[i]));
        return Certificate.ofGap(primal.cost(), -dualValue, gapFloor, misfit == 0 ? 0 : misfit / rhsSize);
    }

    @Override
    public boolean isDegenerate() {
        return true;
    }

    @Override
    public boolean formsHessian() {
        return rhs.length <= MAX_DENSE;
    }

    @Override
    public SecondOrder evaluateWithHessian(double[] y) {
        meter.chargeRound(1);
        Packet sums = new Packet(slabs.sum(y, columns::hessian));
        return new SecondOrder(evaluation(y, sums), new SymmetricMatrix(y.length, sums.takeRest()));
    }

    @Override
    public double[] hessianTimes(Evaluation at, double[] vector) {
        meter.chargeRound(1);
        Columns kernel = columns;
        return slabs.sum(Packet.of(at.point(), vector), (slab, message) -> {
            double[] along = Arrays.copyOfRange(message, kernel.prices, message.length);
            double[] product = new double[kernel.prices];
            for (int k = 0; k < slab.size(); k++) {
                kernel.addTo(
                        slab,
                        k,
                        kernel.curvature(slab, k, kernel.respond(slab, k, message)) * kernel.price(slab, k, along),
                        product);
            }
            return product;
        });
    }

    /** Farkas's lemma: every x in the box has d · (b − Kx) ≥ margin − ‖pull‖ ‖x‖, which must not be positive. */
    @Override
    public Optional<String> refute(double[] drift, double tolerance) {
        double[] admissible = term.prox(drift, 1);
        double[] d = Vectors.times(1 / Vectors.norm(admissible), admissible);
        if (!Vectors.isFinite(d)) {
            return Optional.empty();
        }
        meter.chargeRound(1);
        double[] support = slabs.sum(d, columns::support);
        double margin = Vectors.dot(d, rhs) - support[0] - Math.sqrt(support[1]) * IMPLAUSIBLE * usualLength;
        if (!(margin > tolerance * rhsSize)) {
            return Optional.empty();
        }
        String combination = IntStream.range(0, d.length)
                .filter(i -> Math.abs(d[i]) > 1e-3 * Vectors.norm(d, Double.POSITIVE_INFINITY))
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -Math.abs(d[i])))
                .limit(6)
                .map(i -> String.format(Locale.ROOT, "%+.3g × %s", d[i], describe(i)))
                .collect(Collectors.joining(" "));
        return Optional.of(String.format(
                Locale.ROOT,
                "infeasible, as the constraints conflict, above all %s; no x%s has a residual below %.2e",
                combination,
                support[1] > 0 ? String.format(Locale.ROOT, " shorter than %.0e", IMPLAUSIBLE * usualLength) : "",
                margin / rhsSize));
    }

    private String describe(int row) {
        int equations = spec.rows() - spec.inequalities();
        return row < equations
                ? "row " + (row + 1)
                : row < spec.rows() ? "inequality " + (row - equations + 1) : "the simplex's sum";
    }

    /** The free norm's dual is ‖Kᵀy‖² / 2 − (b − K(g − c)) · y. */
    @Override
    public Method.Run onDual(long seed) {
        SparseRows rows = Slab.whole(slabs).transposed(rhs.length);
        double[] centre = Vectors.minus(spec.prior(), spec.cost());
        return new AcceleratedCoordinates(
                new Quadratic(rows, centre.length, 1, 0, Vectors.of(rhs.length, i -> rhs[i] - rows.dot(i, centre))),
                start,
                this::evaluate,
                seed);
    }

    @Override
    public Answer answer(Iterate iterate) {
        PrimalAverage average = PrimalAverage.of(iterate);
        Columns kernel = columns;
        int variables = spec.variables();
        meter.chargePasses(average.weights().length);
        double[] x = slabs.sum(Packet.of(average.weights(), Packet.of(average.points())), (slab, message) -> {
            Packet packet = new Packet(message);
            double[] mean = new double[variables];
            for (double weight : packet.take(message.length / (1 + kernel.prices))) {
                double[] y = packet.take(kernel.prices);
                for (int k = 0; k < slab.size(); k++) {
                    mean[slab.first() + k] += weight * kernel.respond(slab, k, y);
                }
            }
            return mean;
        });
        return new Answer(x, Vectors.times(-1, iterate.point()));
    }
}
