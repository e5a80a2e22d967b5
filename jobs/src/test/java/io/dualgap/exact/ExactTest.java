package io.dualgap.exact;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The references' arithmetic, against the JDK's. */
class ExactTest {
    private static final MathContext DIGITS = new MathContext(300);

    private static BigDecimal decimal(Exact number) {
        return new BigDecimal(number.mantissa()).multiply(BigDecimal.valueOf(2).pow(number.exponent(), DIGITS), DIGITS);
    }

    private static void assertAgrees(Exact found, BigDecimal right, int digits) {
        assertThat(decimal(found).subtract(right).abs())
                .isLessThanOrEqualTo(right.abs().movePointLeft(digits));
    }

    @Test
    void eachOperationKeeps120Digits() {
        SplittableRandom random = new SplittableRandom(1);
        for (int trial = 0; trial < 300; trial++) {
            Exact a = Exact.of(Math.scalb(random.nextGaussian(), random.nextInt(-500, 500)))
                    .over(Exact.of(3));
            Exact b = Exact.of(Math.scalb(random.nextGaussian(), random.nextInt(-500, 500)))
                    .over(Exact.of(7));
            assertAgrees(a.plus(b), decimal(a).add(decimal(b)), 120);
            assertAgrees(a.minus(b), decimal(a).subtract(decimal(b)), 120);
            assertAgrees(a.times(b), decimal(a).multiply(decimal(b)), 120);
            assertAgrees(a.over(b), decimal(a).divide(decimal(b), DIGITS), 120);
            assertThat(a.compareTo(b)).isEqualTo(decimal(a).compareTo(decimal(b)));
            assertThat(a.rounded()).isEqualTo(decimal(a).doubleValue());
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0, -0.1, 1e300, Double.MIN_VALUE, -Double.MAX_VALUE})
    void aDoubleIsHeldAsItIs(double number) {
        assertAgrees(Exact.of(number), new BigDecimal(number), 290);
        assertThat(Exact.of(number).rounded()).isEqualTo(number);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-30.5, 0.7, 200})
    void theLogarithmUndoesTheExponential(double number) {
        assertAgrees(Exact.of(number).exp().log(), new BigDecimal(number), 100);
    }
}
