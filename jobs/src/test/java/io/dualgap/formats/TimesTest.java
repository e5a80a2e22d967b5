package io.dualgap.formats;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.Result;
import org.junit.jupiter.api.Test;

class TimesTest extends CommandTest {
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
