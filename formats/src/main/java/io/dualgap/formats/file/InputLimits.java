package io.dualgap.formats.file;

import io.dualgap.InputException;
import java.util.function.Function;

/** What any reader refuses, so that a wrong or damaged file ends in a message and not in an exhausted heap. */
public final class InputLimits {
    /** In characters, or in bytes where lines are not decoded. */
    public static final int LINE = 1 << 25;

    /** The characters of one cell, id or attribute. */
    public static final int CELL = 1 << 16;

    public static final int COLUMNS = 1 << 21;

    /** The depth of lists in GML, and of elements in XML. */
    public static final int NESTING = 100;

    /** The rows or columns of a matrix. */
    public static final int DIMENSION = 1 << 28;

    /** Once {@link #FREELY_UNPACKED} bytes are out, a file may grow by this factor. Real tables grow by 3 to 50. */
    public static final int EXPANSION = 200;

    private static final int FREELY_UNPACKED = 1 << 23;

    public static final String LINE_TOO_LONG = "the line is longer than " + (LINE >> 20) + " MB";

    private InputLimits() {}

    /** What so many compressed bytes may unpack to. */
    public static long unpacked(long packed) {
        return FREELY_UNPACKED + EXPANSION * packed;
    }

    /**
     * Refuses more of something than the driver's heap can hold.
     *
     * @param located turns a cause into an error that names the place
     */
    public static void checkHeld(long count, int bytesEach, String what, Function<String, InputException> located) {
        long most = Runtime.getRuntime().maxMemory() / bytesEach;
        if (count > most) {
            throw located.apply("more than " + most + " " + what + " do not fit the driver; raise --driver-memory");
        }
    }
}
