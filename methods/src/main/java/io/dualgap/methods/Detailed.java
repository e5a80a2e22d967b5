package io.dualgap.methods;

import java.util.Map;

/** An iterate, with figures for the trace. */
@Internal
public record Detailed(Iterate iterate, @Override Map<String, Double> details) implements Iterate {
    @Override
    public double[] point() {
        return iterate.point();
    }

    @Override
    public Certificate certificate() {
        return iterate.certificate();
    }
}
