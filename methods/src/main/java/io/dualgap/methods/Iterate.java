package io.dualgap.methods;

import java.util.Map;

/** A point that a method has reached, with its certificate. It is never changed afterwards. */
@Internal
public interface Iterate {
    double[] point();

    Certificate certificate();

    /** Figures of the method's own, which become columns of the trace. */
    default Map<String, Double> details() {
        return Map.of();
    }

    default Iterate withDetails(Map<String, Double> details) {
        return new PlainIterate(point(), certificate(), details);
    }

    /** The same iterate, with a fuller certificate. */
    default Iterate withCertificate(Certificate fuller) {
        return new PlainIterate(point(), fuller, details());
    }
}
