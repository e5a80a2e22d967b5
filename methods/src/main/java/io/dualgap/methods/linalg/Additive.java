package io.dualgap.methods.linalg;

import java.io.Serializable;

/** A value that says how two of it add, where adding field by field would be wrong. */
public interface Additive<T> extends Serializable {
    /** The sum. Neither term changes. */
    T plus(T other);
}
