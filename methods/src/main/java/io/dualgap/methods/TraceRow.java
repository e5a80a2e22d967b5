package io.dualgap.methods;

import java.io.Serializable;
import java.util.Map;

/** The work done by the end of a round, and the latest certificate then. */
@Internal
public record TraceRow(long round, double passes, double seconds, Certificate certificate, Map<String, Double> details)
        implements Serializable {}
