package io.dualgap.methods.linalg;

import java.io.Serializable;

/** A point and a direction from it, as a Hessian's product needs them. */
public record Ray(double[] point, double[] direction) implements Serializable {}
