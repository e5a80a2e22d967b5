package io.dualgap.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

class CompatibilityTest {
    @Test
    void everySignatureAndFlagOfTheReleaseIsStillThere() throws IOException {
        List<String> released = Files.readAllLines(Path.of("src/test/resources/released/26bc36a.txt"));

        assertThat(released)
                .isNotEmpty()
                .filteredOn(Predicate.not(PublicSurface.facts()::contains))
                .isEmpty();
    }
}
