package io.dualgap.formats.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class InstantsTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "2004-03-13T14:05:00Z",
                "2004-03-13 14:05",
                "2004/3/13 14:05:00.000",
                "2004-03-13T15:05:00+01:00",
                "2004-03-13 09:05:00 -0500",
                "2004-03-13 14:05:00 UTC",
                "13.03.2004 14:05",
                "13/03/04 14:05",
                "13-Mar-2004 14:05",
                "Sat, 13 Mar 2004 14:05:00 GMT",
                "March 13, 2004 2:05 PM",
                "20040313T140500",
                "200403131405",
                "1079186700",
                "1079186700000",
                "1079186700.0"
            })
    void everySpellingIsOneInstant(String time) {
        assertThat(Instants.parse(time, true))
                .isEqualTo(Instant.parse("2004-03-13T14:05:00Z").getEpochSecond());
    }

    @ParameterizedTest
    @ValueSource(strings = {"t1", "morning", "2004-13-45", "14:05", "1 Foo 2004"})
    void otherTextIsALabel(String time) {
        assertThat(Instants.parse(time, true)).isNaN();
    }
}
