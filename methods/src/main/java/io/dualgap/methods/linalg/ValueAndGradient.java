package io.dualgap.methods.linalg;

import java.io.Serializable;

/** A function, or a shard's part of one, to first order at a point. */
public record ValueAndGradient(double value, double[] gradient) implements Serializable {}
