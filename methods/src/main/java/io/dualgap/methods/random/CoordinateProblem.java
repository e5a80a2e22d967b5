package io.dualgap.methods.random;

import io.dualgap.methods.Method;
import io.dualgap.methods.smooth.SmoothProblem;
import java.util.Optional;

/**
 * A problem that {@link AcceleratedCoordinates} can run on: cheaply, and from either side, if it is a {@link Ridge}.
 */
public interface CoordinateProblem extends SmoothProblem {
    Optional<Ridge> ridge();

    default Method.Run onPrimal(long seed) {
        return new AcceleratedCoordinates(
                ridge().<Coordinates>map(Ridge::primal).orElseGet(() -> Coordinates.of(this)),
                start(),
                this::evaluate,
                seed);
    }

    default Method.Run onDual(long seed) {
        Ridge ridge = ridge().orElseThrow();
        return new AcceleratedCoordinates(
                ridge.dual(), new double[ridge.b().length], y -> evaluate(ridge.response(y)), seed);
    }
}
