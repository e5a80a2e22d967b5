package io.dualgap.methods.constrained;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.dualgap.methods.Certificate;
import io.dualgap.methods.Iterate;
import io.dualgap.methods.Meter;
import io.dualgap.methods.Method;
import io.dualgap.methods.PlainIterate;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.prox.Lasso;
import org.junit.jupiter.api.Test;

class TwoBlockAdmmTest {
    /** (x − 3)² / 2 + |y| subject to 2x − y = 2, whose solution is x = 1, y = 0, with multiplier 1. */
    private static final class Scalars implements TwoBlockAdmm.Split {
        private double x;
        private double y = 5;

        @Override
        public double[] start() {
            return new double[] {x, y};
        }

        @Override
        public Meter meter() {
            return new Meter();
        }

        @Override
        public double[] moveFirst(double[] target, double rho) {
            x = (3 + 2 * rho * target[0]) / (1 + 4 * rho);
            return new double[] {2 * x};
        }

        @Override
        public double[] moveSecond(double[] target, double rho) {
            y = Lasso.shrink(-2 - target[0], 1 / rho);
            return secondImage();
        }

        @Override
        public double[] secondImage() {
            return new double[] {-y - 2};
        }

        @Override
        public Iterate certify(double[] multiplier) {
            return new PlainIterate(start(), Certificate.exact(0));
        }
    }

    @Test
    void theLagrangiansGapAtTheMeanFallsAsOneOverK() {
        Method.Run run = new TwoBlockAdmm(0).start(new Scalars());
        double[] mean = new double[2];

        for (int k = 1; k <= 200; k++) {
            run.step();
            mean = Vectors.blend(mean, 1.0 / k, run.current().point());
            double lagrangian = Math.pow(mean[0] - 3, 2) / 2 + Math.abs(mean[1]) + (2 * mean[0] - mean[1] - 2);
            assertThat(lagrangian - 2).isBetween(-1e-12, (5 * 5 + 1) / (2.0 * k));
        }
        assertThat(run.current().point()).containsExactly(new double[] {1, 0}, within(1e-2));
    }
}
