package io.dualgap.formats.delimited;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SpreadsheetTextTest {
    @ParameterizedTest
    @ValueSource(strings = {"=1+1", "+x", "-x", "@x", "'=x", "''=x"})
    void formulasAreGuardedAndReadBack(String id) {
        assertThat(SpreadsheetText.cell(id)).isEqualTo("'" + id);
        assertThat(SpreadsheetText.restore(SpreadsheetText.cell(id))).isEqualTo(id);
    }
}
