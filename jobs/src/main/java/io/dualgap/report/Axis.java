package io.dualgap.report;

import java.util.DoubleSummaryStatistics;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;

/** A chart's axis, fitted to the values that it must show. */
public record Axis(String label, boolean logarithmic, double low, double high) {
    private static final int TICKS = 6;

    public static Axis linear(String label) {
        return new Axis(label, false, 0, 1);
    }

    public static Axis log(String label) {
        return new Axis(label, true, 0, 1);
    }

    boolean shows(double value) {
        return Double.isFinite(value) && (!logarithmic || value > 0);
    }

    /** Widens to round numbers, or to whole powers of ten. Low and high are exponents on a logarithmic axis. */
    Axis fittedTo(DoubleStream values) {
        DoubleSummaryStatistics range =
                values.filter(this::shows).map(this::coordinate).summaryStatistics();
        if (range.getCount() == 0) {
            return this;
        }
        double least = logarithmic ? range.getMin() : Math.min(0, range.getMin());
        double step = step(range.getMax() - least, logarithmic);
        double floor = Math.floor(least / step) * step;
        return new Axis(label, logarithmic, floor, Math.max(floor + step, Math.ceil(range.getMax() / step) * step));
    }

    private static double step(double span, boolean whole) {
        double rough = span > 0 ? span / TICKS : 1;
        double decade = Math.pow(10, Math.floor(Math.log10(rough)));
        double step = decade * (rough > 5 * decade ? 10 : rough > 2 * decade ? 5 : rough > decade ? 2 : 1);
        return whole ? Math.max(1, step) : step;
    }

    /** From 0 at the low end to 1 at the high end. */
    double position(double value) {
        return (coordinate(value) - low) / (high - low);
    }

    double[] ticks() {
        double step = step(high - low, logarithmic);
        return LongStream.rangeClosed((long) Math.ceil(low / step - 1e-9), (long) Math.floor(high / step + 1e-9))
                .mapToDouble(k -> logarithmic ? Math.pow(10, k * step) : k * step)
                .toArray();
    }

    private double coordinate(double value) {
        return logarithmic ? Math.log10(value) : value;
    }
}
