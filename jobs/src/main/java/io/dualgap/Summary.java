package io.dualgap;

import io.dualgap.methods.Status;
import java.util.List;

/** How a solve ended, and what it cost: the core of {@code summary.json}. */
public interface Summary {
    Status status();

    /** The method that ran, never {@code auto}. */
    String method();

    /** Why the solve stopped, with the measured gap against the tolerance. */
    String message();

    double objective();

    /** The certified distance to the optimal objective, relative to the objective. */
    double relativeGap();

    /** The Spark jobs that the solve ran, apart from loading and writing. */
    long rounds();

    /** The solve's passes over the data. */
    double passes();

    List<String> warnings();
}
