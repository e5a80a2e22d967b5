package io.dualgap.methods.finitesum;

import io.dualgap.methods.linalg.Rows;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.Lasso;

/** What SAGA keeps for each column of a {@link LocalProblem}: the iterate, and the mean of the table. */
interface SagaColumns {
    static SagaColumns of(LocalProblem local, double stepSize) {
        LocalProblem.Stepper stepper = local.new Stepper(stepSize);
        return local.width == 1 ? new Packed(local, stepper) : new Wide(local, stepper);
    }

    /** Writes a row's predictions at the iterate. */
    void predict(int row, double[] z);

    /** Steps on a row whose weighted slope has changed by this much, and adds the change to the mean. */
    void step(int row, double[] change);

    double[] point();

    /** For several outputs, which fill cache lines as they are. It works in the problem's own arrays. */
    record Wide(LocalProblem local, LocalProblem.Stepper stepper) implements SagaColumns {
        @Override
        public void predict(int row, double[] z) {
            local.block.rows().dot(row, local.w, z);
        }

        @Override
        public void step(int row, double[] change) {
            Rows rows = local.block.rows();
            double[] values = rows.values();
            double[] w = local.w;
            double[] mean = local.gradient;
            double perVisit = local.perRowVisit[row];
            for (int start = rows.start(row), end = rows.start(row + 1), e = start; e < end; e++) {
                int j = rows.column(start, e);
                for (int c = 0, k = j * change.length; c < change.length; c++, k++) {
                    double own = change[c] * values[e];
                    w[k] = stepper.next(j, k, perVisit * own, mean[k]);
                    mean[k] += own;
                }
            }
        }

        @Override
        public double[] point() {
            return local.w;
        }
    }

    /** For one output. A column's numbers stand side by side, so the prediction fetches all that the step needs. */
    final class Packed implements SagaColumns {
        private static final int MEAN = 1;
        private static final int STEP = 2;
        private static final int PART = 3;
        private static final int SHRINKAGE = 4;
        private static final int STRIDE = 5;

        private final Rows rows;
        private final double[] perRowVisit;
        private final double[] columns;

        /** Empty without an L1 term. */
        private final double[] cuts;

        private Packed(LocalProblem local, LocalProblem.Stepper stepper) {
            int count = local.w.length;
            this.rows = local.block.rows();
            this.perRowVisit = local.perRowVisit;
            this.columns = new double[STRIDE * count];
            for (int j = 0, at = 0; j < count; j++, at += STRIDE) {
                columns[at] = local.w[j];
                columns[at + MEAN] = local.gradient[j];
                columns[at + STEP] = stepper.step(j);
                columns[at + PART] = stepper.part(j);
                columns[at + SHRINKAGE] = stepper.shrinkage(j);
            }
            double[] all = Vectors.of(count, stepper::cut);
            this.cuts = Vectors.sum(all) == 0 ? new double[0] : all;
        }

        @Override
        public void predict(int row, double[] z) {
            double[] values = rows.values();
            double sum = 0;
            for (int start = rows.start(row), end = rows.start(row + 1), e = start; e < end; e++) {
                sum += values[e] * columns[STRIDE * rows.column(start, e)];
            }
            z[0] = sum;
        }

        @Override
        public void step(int row, double[] change) {
            double[] values = rows.values();
            double slope = change[0];
            double perVisit = perRowVisit[row];
            for (int start = rows.start(row), end = rows.start(row + 1), e = start; e < end; e++) {
                int j = rows.column(start, e);
                int at = STRIDE * j;
                double own = slope * values[e];
                double moved =
                        columns[at] - columns[at + STEP] * (perVisit * own) - columns[at + PART] * columns[at + MEAN];
                columns[at] = (cuts.length == 0 ? moved : Lasso.shrink(moved, cuts[j])) * columns[at + SHRINKAGE];
                columns[at + MEAN] += own;
            }
        }

        @Override
        public double[] point() {
            return Vectors.of(columns.length / STRIDE, j -> columns[STRIDE * j]);
        }
    }
}
