package io.dualgap.formats;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.formats.delimited.Delimiter;
import io.dualgap.formats.delimited.SpreadsheetText;
import io.dualgap.formats.file.NumberStyle;
import io.dualgap.formats.file.Whitespace;
import io.dualgap.formats.time.Instants;
import io.dualgap.text.Figures;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** The parsers of single cells, on any text. */
class CellPropertiesTest {
    @Provide
    Arbitrary<String> nearTimesAndNumbers() {
        Arbitrary<String> piece = Arbitraries.of(
                "2024",
                "13",
                "1",
                "00",
                "99",
                "9999999999",
                "-",
                "/",
                ".",
                ",",
                ":",
                " ",
                "T",
                "Z",
                "+",
                "E",
                "PM",
                "Mar",
                "Sat",
                "'");
        return piece.list().ofMaxSize(14).map(pieces -> String.join("", pieces));
    }

    @Provide
    Arbitrary<String> ids() {
        return Arbitraries.strings()
                .withChars("=+-@'\",;|# \t\n1é")
                .ofMinLength(1)
                .ofMaxLength(6)
                .filter(id -> id.equals(Whitespace.trim(id)));
    }

    @Property(seed = "1", tries = 5000)
    void textIsATimeOrALabel(@ForAll("nearTimesAndNumbers") String text, @ForAll boolean dayFirst) {
        assertThat(Double.isInfinite(Instants.parse(text, dayFirst))).isFalse();
    }

    @Property(seed = "2", tries = 5000)
    void textIsAFiniteNumberOrHasACause(@ForAll("nearTimesAndNumbers") String text, @ForAll NumberStyle style) {
        try {
            assertThat(style.parse(text)).isFinite();
        } catch (NumberFormatException e) {
            assertThat(e).hasMessageStartingWith("is ");
        }
    }

    @Property(seed = "3")
    void ourNumbersReadBackExactly(@ForAll long bits) {
        double value = Double.longBitsToDouble(bits * 0x9E3779B97F4A7C15L);
        Assume.that(Double.isFinite(value));
        assertThat(NumberStyle.UNKNOWN.parse(Figures.exact(value))).isEqualTo(value);
    }

    @Property(seed = "4")
    void ourCellsAreNoFormulasAndReadBack(@ForAll("ids") String id) {
        String cell = SpreadsheetText.cell(id);
        assertThat(cell).doesNotMatch("(?s)\"?([=@].*|[-+](?!\\d+$).*)");
        assertThat(Delimiter.COMMA.split(cell + ",1")).containsExactly(id, "1");
    }
}
