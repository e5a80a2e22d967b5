package io.dualgap.methods;

import java.util.Map;

/** An iterate that is nothing more. */
@Internal
public record PlainIterate(double[] point, Certificate certificate, Map<String, Double> details) implements Iterate {
    public PlainIterate(double[] point, Certificate certificate) {
        this(point, certificate, Map.of());
    }
}
