package io.dualgap.estimate;

import static org.assertj.core.api.Assertions.assertThat;

import io.dualgap.CommandTest;
import io.dualgap.Csv;
import io.dualgap.ReferenceData;
import io.dualgap.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The default settings on measured matrices. It prints the figures of docs/accuracy.md. */
class AccuracySlowIT extends CommandTest {
    private Result estimate(String network, String week, Path loads, Path totals, Object... options) {
        Path folder = ReferenceData.path(network);
        return run(
                        "estimate --format none --links",
                        folder.resolve("links.csv"),
                        "--loads",
                        loads,
                        "--totals",
                        totals,
                        "--truth",
                        folder.resolve(week + "/truth.csv.gz"),
                        List.of(options))
                .succeeded();
    }

    @ParameterizedTest
    @CsvSource({"abilene, week1, 0.216", "abilene, week2, 0.2163", "geant, week1, 0.253", "geant, week2, 0.258"})
    void loadsAloneBeatTomogravityAndDirtCostsLittle(String network, String week, double ceiling) throws IOException {
        Path folder = ReferenceData.path(network + "/" + week);
        Dirt dirt = Dirt.of(folder, work);

        Result clean = estimate(network, week, folder.resolve("loads.csv"), folder.resolve("totals.csv"));
        Result dirty = estimate(network, week, dirt.loads(), dirt.totals());

        System.out.printf(
                Locale.ROOT,
                "%s %s: clean %.4f, dirty %.4f, wild marked %.4f, good marked %.5f%n",
                network,
                week,
                clean.figure("nmae"),
                dirty.figure("nmae"),
                dirt.shareMarked(dirty, true),
                dirt.shareMarked(dirty, false));
        assertThat(clean.figure("nmae")).isLessThanOrEqualTo(ceiling);
        assertThat(Csv.rows(clean.file("suspects.csv"))).isEmpty();
        assertThat(dirty.figure("nmae")).isLessThanOrEqualTo(1.2 * clean.figure("nmae"));
        assertThat(dirt.shareMarked(dirty, true)).isGreaterThanOrEqualTo(0.9);
        assertThat(dirt.shareMarked(dirty, false)).isLessThanOrEqualTo(0.01);
    }

    @ParameterizedTest
    @CsvSource({"abilene, 0.1542", "geant, 0.1227", "hangzhou, 0.33"})
    void historyBeatsLoadsAloneAndCalibratesIntervals(String network, double ceiling) {
        Path folder = ReferenceData.path(network);

        Result result = estimate(
                network,
                "week2",
                folder.resolve("week2/loads.csv"),
                folder.resolve("week2/totals.csv"),
                "--intervals --prior",
                folder.resolve("week1/truth.csv.gz"));

        System.out.printf(
                Locale.ROOT,
                "%s with history: %.4f, coverage %.3f, width %.2f%n",
                network,
                result.figure("nmae"),
                result.figure("interval_coverage"),
                result.figure("interval_width"));
        assertThat(result.figure("nmae")).isLessThanOrEqualTo(ceiling);
        assertThat(result.figure("interval_coverage")).isBetween(0.85, 0.95);
    }

    @ParameterizedTest
    @CsvSource({"bell-labs, --routing, 0.10", "nobel-germany, --links, 0.28", "hangzhou/week2, --links, 0.54"})
    void otherKindsOfNetworkAreLearnedToo(String series, String kind, double ceiling) {
        Path folder = ReferenceData.path(series);

        Result result = run(
                        "estimate --format none",
                        kind,
                        ReferenceData.path(series.split("/")[0]).resolve(kind.substring(2) + ".csv"),
                        "--loads",
                        folder.resolve("loads.csv"),
                        "--totals",
                        folder.resolve("totals.csv"),
                        "--truth",
                        folder.resolve("truth.csv.gz"))
                .succeeded();

        System.out.printf(Locale.ROOT, "%s: %.4f%n", series, result.figure("nmae"));
        assertThat(result.figure("nmae")).isLessThanOrEqualTo(ceiling);
    }
}
