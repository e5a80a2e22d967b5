package io.dualgap.methods.finitesum;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.Meter;
import io.dualgap.methods.audit.ModelSums;
import io.dualgap.methods.audit.NewtonStep;
import io.dualgap.methods.audit.PrimalAudit;
import io.dualgap.methods.audit.QuadraticModel;
import io.dualgap.methods.audit.Units;
import io.dualgap.methods.linalg.DoubleDouble;
import io.dualgap.methods.linalg.ExtendedVector;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.loss.RowLoss;
import io.dualgap.methods.prox.ProxTerm;
import io.dualgap.methods.shard.Fold;
import io.dualgap.methods.shard.Packet;
import io.dualgap.methods.shard.Shards;
import java.util.Optional;
import java.util.function.IntFunction;

/** The audit of a sum over rows of a loss with curvature, and a penalty. */
public final class RowAudit extends PrimalAudit {
    private final Subject subject;
    private final Sum sum;
    private final Survey survey;
    private final RowModel rows;

    private Optional<String> unboundedness = Optional.empty();

    /**
     * What is known of the rows beforehand.
     *
     * @param reach for each column, its largest entry in size
     * @param form how to sum the Hessian at first
     * @param names each column, in a message's words
     */
    public record Survey(Units units, double[] reach, ModelSums.Form form, IntFunction<String> names) {}

    /**
     * The rows, their loss and the penalty.
     *
     * @param ridgeCentre where the L2 term is least
     */
    public record Sum(Shards<Block> shards, RowLoss loss, Penalty penalty, double[] ridgeCentre) {}

    /** The problem that is audited. */
    public interface Subject {
        Sum sum();

        /** What the audit's pass should also sum for {@link #certify}. */
        Shards.Kernel<Block, double[], double[]> ownSums();

        /** The problem's own certificate at the model's point. */
        Certificate certify(QuadraticModel model, Packet ownSums);

        /** One round. */
        double[] hessianTimes(double[] point, double[] vector);
    }

    public RowAudit(Subject subject, ProxTerm term, Survey survey, Meter meter) {
        super(term, survey.units, subject.sum().loss.shape() != RowLoss.Shape.EXPONENTIAL, survey.form, meter);
        this.subject = subject;
        this.survey = survey;
        this.sum = subject.sum();
        this.rows = new RowModel(sum.loss, sum.penalty.columns());
    }

    @Override
    protected Pass pass(double[] point) {
        meter.chargeRound(1);
        RowExpansion expansion = new RowExpansion(
                rows, new ModelSums.Layout(point.length, form(), rows.loss().shape() == RowLoss.Shape.PIECEWISE));
        Shards.Kernel<Block, double[], double[]> own = subject.ownSums();
        Packet sums = new Packet(sum.shards.reduce(
                point, (block, w) -> expansion.sum(block, w).pack(own.apply(block, w)), Fold.EXTENDED));
        QuadraticModel model = penalised(ModelSums.unpack(sums, expansion.layout(), point));
        return new Pass(model, subject.certify(model, sums));
    }

    private QuadraticModel penalised(QuadraticModel loss) {
        double[] x = loss.point();
        double[] centre = sum.ridgeCentre;
        double[] l2 = Vectors.repeatEach(sum.penalty.l2(), rows.width());
        double[] offset = Vectors.minus(x, centre);
        double[] pull = Vectors.multiply(l2, offset);
        ExtendedVector gradient = loss.gradient().copy();
        for (int k = 0; k < x.length; k++) {
            gradient.add(k, DoubleDouble.sum(x[k], -centre[k]).times(l2[k]));
        }
        QuadraticModel.Value value = loss.value();
        double ofRidge = Vectors.dot(l2, Vectors.multiply(x, x));
        return new QuadraticModel(
                x,
                new QuadraticModel.Value(
                        value.objective() + Vectors.dot(pull, offset) / 2 + term.value(x),
                        value.least(),
                        value.predictions() + ofRidge,
                        value.terms() + ofRidge),
                gradient,
                Vectors.of(x.length, k -> loss.gradientTerms()[k] + Math.abs(pull[k])),
                Vectors.plus(loss.diagonal(), 1, l2),
                loss.hessian()
                        .map(hessian ->
                                withGaugeFixed(hessian.with(hessian.matrix().plusDiagonal(1, l2)), loss.diagonal())));
    }

    /**
     * Adding one number to all the classes' weights of an unpenalised column changes nothing. Curvature along that
     * direction alone keeps steps out of it, and leaves the rest of the step as it was.
     */
    private QuadraticModel.Hessian withGaugeFixed(QuadraticModel.Hessian hessian, double[] diagonal) {
        int width = rows.width();
        for (int j = 0; width > 1 && j < rows.columns(); j++) {
            int first = j * width;
            DoubleDouble curvature =
                    DoubleDouble.of(Vectors.sum(Vectors.of(width, c -> diagonal[first + c])) / (width * width));
            for (int c = 0; sum.penalty.isFree(j) && c < width; c++) {
                for (int d = 0; d <= c; d++) {
                    hessian.matrix().add(first + c, first + d, curvature);
                }
            }
        }
        return hessian;
    }

    @Override
    protected double[] hessianTimes(double[] point, double[] vector) {
        return subject.hessianTimes(point, vector);
    }

    @Override
    protected boolean holdsInEveryRow(QuadraticModel model, NewtonStep step) {
        double[] flat = flatDirection(model, step);
        double[] reach = Vectors.repeatEach(survey.reach, rows.width());
        boolean surelyShort = switch (rows.loss().shape()) {
            case QUADRATIC -> true;
            case EXPONENTIAL -> Vectors.norm(Vectors.multiply(step.move(), reach), 1) <= RowProbe.LONGEST_CHANGE;
            default -> false;
        };
        // Without a Hessian, nothing else would notice a column whose rows have all run out of curvature.
        if (!formsHessian()) {
            lookForRecession(model, step);
        }
        return unboundedness.isEmpty()
                && ((surelyShort && Vectors.norm(flat) == 0) || probe().holds(model.point(), step.move(), flat));
    }

    /** A mixture of the null vectors in which none drowns another, pointing the way that the point has gone. */
    private double[] flatDirection(QuadraticModel model, NewtonStep step) {
        double[] mixture = new double[model.point().length];
        step.flat().forEach(each -> {
            int k = each.column();
            double reach = survey.reach[k / rows.width()];
            if (reach > 0) {
                Vectors.addScaled(
                        mixture, Math.copySign(1 + Math.abs(Math.sin(k)), model.point()[k]) / reach, each.nullVector());
            }
        });
        return mixture;
    }

    @Override
    protected void lookForRecession(QuadraticModel model, NewtonStep step) {
        if (rows.loss().shape() == RowLoss.Shape.EXPONENTIAL && sum.penalty.isNone()) {
            unboundedness = probe().recession(step.move(), flatDirection(model, step));
        }
    }

    private RowProbe probe() {
        return new RowProbe(sum.shards, rows, survey, meter);
    }

    @Override
    public Optional<String> unboundedness() {
        return unboundedness;
    }
}
