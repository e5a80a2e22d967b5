package io.dualgap.telemetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import io.dualgap.Result;
import java.nio.file.Path;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What stands around and among the readings of a sheet. */
class SheetsTest extends TwoLinkTest {
    @Test
    void columnsBeforeTheTimeAreSkippedAndNamed() {
        Result result = loads("Name,Core,Owner,NOC", "id,site,count,time,ab,ba", "1,Lyon,2,08:00,5,7");

        assertThat(measured(result)).containsExactly("08:00 5 7");
        assertThat(result.err()).contains("'id', 'site', 'count' name no link");
        assertThat(measured(loads("poll,time,ab,ab (status)", "17,08:00,5,up"))).containsExactly("08:00 5 -");
    }

    @Test
    void aMisspeltLinkIsAnErrorWhereverItStands() {
        loads("id,time,ab,bba", "1,08:00,5,7 Mb/s").refused("line 1", "unknown link 'bba'; the nearest is 'ba'");
        loads("id,BA,time,ab", "1,7,08:00,5").refused("line 1", "unknown link 'BA'; the nearest is 'ba'");
        loads("time,link,laod", "1,ab,5").refused("line 1", "expected the columns link and load");
    }

    @Test
    void unitsAndTotalsAreNoRowsOfALongTable() {
        assertThat(measured(loads("time,link,load", "UTC,,Mbit/s", "1,ab,5", "1,ba,7", "Total,,12", ",Average,6")))
                .containsExactly("1 5 7");
        assertThat(measured(loads("link,load", "-,[veh/h]", "ab,5", "ba,7", "Total:,12")))
                .containsExactly("5 7");
        assertThat(measured(loads("time,ab,ba", ",-,-", "1,5,7"))).containsExactly("1 5 7");
        assertThat(measured(loads("time,ab,ba", ",Erlang,Erlang", "1,5,7"))).containsExactly("1 5 7");
        loads("link,load", "ab,five", "ba,7").refused("line 2", "is not a number");
    }

    @Test
    void theRulesOfADatabaseClientAreNoRows() {
        assertThat(measured(
                        loads(" link | clock | value", "------+-------+------", " ab   |     1 |     5", "(1 row)")))
                .containsExactly("1 5 -");
        String rule = "+------+-------+";
        assertThat(measured(loads(rule, "| link | value |", rule, "| ab   |     5 |", "| ba   |     7 |", rule)))
                .containsExactly("5 7");
    }

    @Test
    void aRowWithTrafficInAndOutGivesItsLinkTheTrafficOut() {
        assertThat(measured(loads("time,link,in,out", "1,ab,7,5", "1,ba,5,7"))).containsExactly("1 5 7");
        assertThat(loads("link,ifHCInOctets", "ab,7").succeeded().err()).contains("the link that arrives");
    }

    @Test
    void countersAndRatesAreNotTakenForEachOtherInSilence() {
        Path counters = series("counters.csv", k -> (500_000_000_000L + 37_500_000L * k) + "," + (9 + 700 * k));
        Path rates = series("rates.csv", k -> (9_000_000_000L + k % 2 * 1000) + "," + (9_000_000_000L - k % 3));

        assertThat(estimate("--loads", counters).succeeded().err()).contains("counters go in --counters");
        assertThat(estimate("--loads", rates).summary().get("warnings")).isEmpty();
        estimate("--counters", rates).refused("no cumulative counters", "--loads");
    }

    @Test
    void countsThatASpreadsheetRoundedAreNamed() {
        assertThat(estimate("--counters", series("rounded.csv", k -> "5.12346E+14," + k))
                        .succeeded()
                        .err())
                .contains("export them in full");
    }

    @Test
    void countersWithGapsKeepTheirOwnTimes() {
        Path counters = file(
                "counters.csv",
                "time,ab,ba",
                "2024-03-13 10:00,,300",
                "2024-03-13 10:05,300,600",
                "2024-03-13 10:10,900,");

        assertThat(measured(estimate("--counters", counters)))
                .containsExactly("2024-03-13 10:00 - 8", "2024-03-13 10:05 16 -");
    }

    private Path series(String name, IntFunction<String> cells) {
        return file(
                name,
                Stream.concat(
                                Stream.of("time,ab,ba"),
                                IntStream.range(0, 9).mapToObj(k -> 300 * k + "," + cells.apply(k)))
                        .toArray(String[]::new));
    }

    @Test
    void aLinkMayBeNamedTotal() {
        Path links = file("named.csv", "link,src,dst", "ab,A,B", "total,B,A");

        assertThat(measured(
                        run("estimate --links", links, "--loads", file("loads.csv", "link,load", "ab,5", "total,5"))))
                .containsExactly("5 5");
    }

    @Test
    void otherJobsSkipUnitsAndTotalsToo() {
        Path links = file(
                "links.csv", "link,src,dst,weight,length", ",,,ms,km", "ab,A,sum,1,3", "ba,sum,A,1,3", "Total,,,2,6");
        Path matrix = file("matrix.csv", "src,dst,demand", "id,id,Mbit/s", "A,sum,3", "sum,A,4", "Total,,7");
        Path sheet = file("sheet.csv", "label,x", "kg,cm", "1,2", "2,5", "4,6", "Total,13");
        Path clean = file("clean.csv", "label,x", "1,2", "2,5", "4,6");

        assertThat(run("route --links", links, "--matrix", matrix).succeeded().loads())
                .containsOnly(entry("ab", 3.0), entry("ba", 4.0));
        assertThat(run("fit --loss squared --data", sheet).succeeded().text("coefficients.csv"))
                .isEqualTo(run("fit --loss squared --data", clean).text("coefficients.csv"));
    }

    @Test
    void failedFormulasAndPollsAreMissing() {
        String[] failed = {
            "#DIV/0!", "#VALUE!", "#NAME?", "#N/A", "#WERT!", "Err:502", "inf", "+Inf", "-1.#IND", "U", "\\N", "No data"
        };
        Result result = loads(Stream.concat(
                        Stream.of("time,ab,ba"),
                        IntStream.range(0, failed.length).mapToObj(k -> k + ",5," + failed[k]))
                .toArray(String[]::new));

        assertThat(measured(result)).hasSize(12).allMatch(slot -> slot.endsWith(" 5 -"));
        assertThat(result.err()).contains("12 of 24 link readings are missing");
    }

    @Test
    void aLinkThatIsAlwaysNegativeIsNamed() {
        Result result = loads("time,ab,ba", "1,5,-7", "2,-1,0", "3,6,-8");

        assertThat(measured(result)).containsExactly("1 5 -", "2 - -", "3 6 -");
        assertThat(result.err()).contains("every reading of link 'ba' is negative", "outbound");
        loads("time,ba", "1,-7", "2,-8").refused("every reading of link 'ba' is negative", "outbound");
    }

    @Test
    void capacitiesAndKnownPairsComeInTheUnitOfTheLoads() {
        Path links = file("sized.csv", "link,src,dst,capacity (Gbit/s)", "ab,A,B,1", "ba,B,A,10", "cd,C,D,400 Mb/s");
        Path loads = file("loads.csv", "link,load", "ab,5 Gb/s", "ba,850 Mb/s", "cd,NA");
        Path known = file("known.csv", "src,dst,demand (Mbps)", "C,D,300");
        Result result = run("estimate --links", links, "--loads", loads, "--known", known)
                .succeeded();

        assertThat(result.summary().path("unit").asText()).isEqualTo("bit/s");
        assertThat(result.text("suspects.csv"))
                .contains("ab,", "5 times the link's capacity")
                .doesNotContain("ba,");
        assertThat(result.matrix()).containsEntry("C>D", 3e8);
    }

    @Test
    void aUnitIsNeverGuessedInSilence() {
        loads("time,ab,ba", "1,1.2 Gb/s,0", "2,1.3 Gb/s,850").refused("line 3", "no unit");
        loads("time,link,load,unit", "1,ab,5,Mbps", "1,ba,7,pps").refused("line 3", "cannot be converted");
        loads("link,load,unit", "ab,1,G", "ba,500,M").refused("line 3", "cannot be converted");
        assertThat(loads("time,ab (%),ba (%)", "1,8,1").succeeded().err()).contains("one capacity");
        assertThat(measured(loads("link,unit,load", "ab,0,5", "ba,100,7"))).containsExactly("5 7");
        loads("time,ab", "1,5 MBPS").refused("line 2", "is not a number");
        assertThat(loads("time,ab (Gb/s),ba", "1,1.2,3").err()).contains("no unit are taken to be in Gbit/s");
        assertThat(measured(loads("time,ab,ba", "1,500 mb/s,1.1 Gb/s"))).containsExactly("1 0.5 1100000000");
    }

    @Test
    void aDateAtMidnightGoesWithItsTimeOfDay() {
        assertThat(measured(loads("date,time,ab,ba", "2024-03-13 00:00:00,10:05,3,4", "2024-03-13T00:00,10:00,1,2")))
                .containsExactly("2024-03-13 10:00 1 2", "2024-03-13 10:05 3 4");
    }

    @Test
    void countersThatWouldBeMisreadAreRefusedOrNamed() {
        estimate("--counters", file("c.csv", "time,ab", "2024031323,5", "2024031400,9"))
                .refused("dates with their hours");
        estimate("--counters", file("c.csv", "time,ab (kB)", "0,5", "300,9")).refused("octets, not 'kB'");
        assertThat(estimate(
                                "--counters",
                                file(
                                        "c.csv",
                                        "time,ab (bytes)",
                                        "0,1.152921504606847e+18",
                                        "300,1.152921504606851e+18"))
                        .succeeded()
                        .err())
                .contains("too long to be exact");
    }
}
