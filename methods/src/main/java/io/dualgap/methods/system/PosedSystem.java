package io.dualgap.methods.system;

import io.dualgap.methods.Iterate;
import io.dualgap.methods.Problem;
import java.io.Serializable;

/** A {@link SystemSpec} with its matrix. */
public interface PosedSystem extends Problem {
    /**
     * What an iterate stands for.
     *
     * @param multipliers one for each row, then one for the simplex; or none, if the goal has none
     */
    record Answer(double[] x, double[] multipliers) implements Serializable {}

    Answer answer(Iterate iterate);
}
