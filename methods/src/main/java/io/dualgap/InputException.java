package io.dualgap;

import io.dualgap.methods.Internal;
import java.util.function.Supplier;

/** Input or settings that cannot be used. The message names the file, the line and the cause, where there are such. */
public final class InputException extends RuntimeException {
    @Internal
    public InputException(String message) {
        super(message);
    }

    /** Runs Spark jobs so that bad input met by a task surfaces as itself, not as a failed job. */
    @Internal
    public static <T> T unwrapping(Supplier<T> action) {
        try {
            return action.get();
        } catch (Exception e) { // Scala throws the checked SparkException without declaring it.
            for (Throwable cause = e; cause != null; cause = cause.getCause()) {
                if (cause instanceof InputException input) {
                    throw input;
                }
            }
            throw e;
        }
    }

    /** Refuses a setting unless the condition holds. */
    @Internal
    public static void require(boolean condition, String message) {
        if (!condition) {
            throw new InputException(message);
        }
    }
}
