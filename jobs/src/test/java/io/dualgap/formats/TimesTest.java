package io.dualgap.formats;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.Result;
import io.dualgap.formats.time.Instants;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest extends CommandTest {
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

    private Result estimate(String first, String second, String options) {
        return run(
                "estimate",
                options,
                "--links",
                file("links.csv", "link,src,dst", "ab,A,B"),
                "--loads",
                file("loads.csv", "time,ab", second + ",2", first + ",1"),
                "--totals",
                file("totals.csv", "time,node,ingress,egress", "2024-02-01T00:00:00Z,A,1,0", "1706832000,A,2,0"));
    }

    @Test
    void tablesJoinByInstantAndSlotsComeInOrderAsSpelt() {
        Result result = estimate("02/01/2024 12:00 AM", "02/02/2024 12:00 AM", "--dates month-first")
                .succeeded();

        assertThat(Csv.rows(result.file("slots.csv")))
                .extracting(row -> row.get("time"))
                .containsExactly("02/01/2024 12:00 AM", "02/02/2024 12:00 AM");
        assertThat(result.err()).doesNotContain("no loads");
    }

    @Test
    void anOrderOfDayAndMonthThatMattersMustBeGiven() {
        estimate("01/02/2024", "02/02/2024", "").refused("loads.csv", "'01/02/2024'", "--dates day-first");
        estimate("01/02/2024", "13/02/2024", "--dates month-first").refused("loads.csv", "--dates");
    }
}
