package io.dualgap;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** The folder of real data named by DUALGAP_DATA. A test that asks for it is skipped if it is not set. */
public final class ReferenceData {
    private ReferenceData() {}

    public static Path path(String name) {
        String folder = System.getProperty("dualgap.data", "");
        Assumptions.assumeFalse(
                folder.isEmpty() || folder.startsWith("${"),
                "needs the reference data: set DUALGAP_DATA to its folder");
        Path path = Path.of(folder, name);
        assertThat(path).exists();
        return path;
    }
}
