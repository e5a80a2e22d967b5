package io.dualgap.estimate;

import io.dualgap.Format;
import io.dualgap.Summary;
import io.dualgap.io.Batches;
import io.dualgap.io.Draft;
import io.dualgap.io.Ids;
import io.dualgap.io.OutputTable;
import io.dualgap.io.ResultFolder;
import io.dualgap.io.Timeline;
import io.dualgap.methods.Certificate;
import io.dualgap.methods.Internal;
import io.dualgap.network.DemandTable;
import io.dualgap.network.Demands;
import io.dualgap.network.Network;
import io.dualgap.network.TrafficMatrix;
import io.dualgap.partitioning.Ranges;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.SparkShards;
import io.dualgap.report.RunFiles;
import io.dualgap.report.RunRecord;
import java.io.IOException;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * An estimated traffic matrix. It is held as routes and prices, cached on the executors until this is closed, and its
 * rows are computed when they are read.
 */
public final class Estimate implements AutoCloseable {
    private final Network network;
    private final Timeline timeline;
    private final SparkShards<PairShard> shards;
    private final Schedule.Fits fits;
    private final RunRecord run;

    Estimate(Network network, Timeline timeline, SparkShards<PairShard> shards, Schedule.Fits fits, RunRecord run) {
        this.network = network;
        this.timeline = timeline;
        this.shards = shards;
        this.fits = fits;
        this.run = run;
    }

    /** For a series: the worst slot's status and gap, and the sum of the objectives. */
    public Summary summary() {
        return run;
    }

    /** Rows {@code [time],src,dst,demand}, without those of zero demand. */
    public Dataset<Row> matrix() {
        return matrixTable().toDataset();
    }

    /** Rows {@code [time],link,measured,fitted,status}. */
    public Dataset<Row> links() {
        return linksTable().toDataset();
    }

    /** Compares the estimate with the true demands. A pair that the truth lacks has none. */
    public Score score(TrafficMatrix truth) {
        try (DemandTable table = truth.on(network)) {
            return score(table);
        }
    }

    private Score score(DemandTable truth) {
        int tasks = Math.max(shards.count(), network.context().defaultParallelism());
        return Score.of(columns(), timeline, truth, Ranges.even(network.nodes().size(), tasks));
    }

    /** Writes what the command line does, to a new or empty folder. */
    public void write(String folder, Format format) {
        ResultFolder.claim(network.spark(), folder, false, List.of()).write(draft -> writeTo(draft, format, run));
    }

    /** The run's record, with the errors against the truth if there is one. */
    @Internal
    public RunRecord record(@Nullable DemandTable truth) {
        if (truth == null) {
            return run;
        }
        Score score = score(truth);
        long unscored = timeline.slots() - score.slots();
        return run.withFigure("nmae", score.nmae())
                .withFigure("nrmse", score.nrmse())
                .withWarnings(
                        unscored == 0
                                ? List.of()
                                : List.of(unscored + " times are not in the truth, and are not scored"));
    }

    @Internal
    public void writeTo(Draft draft, Format format, RunRecord record) throws IOException {
        draft.table("matrix", matrixTable(), format);
        draft.table("links", linksTable(), Format.CSV);
        if (timeline.slots() > 1) {
            draft.csv(
                    "slots",
                    List.of("time", "status", "objective", "relative_gap", "relative_residual", "passes", "warning"),
                    fits.outcomes().stream().map(this::slotRow).iterator());
        }
        RunFiles.write(draft, record, EstimateReport.of(network, timeline, fits, columns()));
    }

    private Row slotRow(SlotOutcome outcome) {
        Certificate certificate = outcome.certificate();
        return timeline.row(
                outcome.slot(),
                outcome.status().label(),
                certificate.objective(),
                certificate.relativeGap(),
                certificate.relativeResidual(),
                outcome.passes(),
                outcome.warning());
    }

    private JavaRDD<Demands> columns() {
        return fits.slots().cartesian(shards.rdd()).flatMap(both -> {
            int slot = both._1().outcome().slot();
            PairShard shard = both._2();
            IntFunction<double[]> columns = both._1().answer().columnsOf(shard);
            return Batches.map(
                    IntStream.range(0, shard.destinations()).iterator(),
                    k -> new Demands(slot, shard.routes(k).destination(), columns.apply(k)));
        });
    }

    private OutputTable matrixTable() {
        return Demands.table(network, timeline, columns());
    }

    private OutputTable linksTable() {
        Shared<Ids> links = Shared.of(network.context(), network.topology().links());
        Timeline times = timeline;
        JavaRDD<Row> rows = fits.slots()
                .flatMap(fit -> IntStream.range(0, links.get().size())
                        .mapToObj(link -> times.row(
                                fit.outcome().slot(),
                                links.get().name(link),
                                Double.isNaN(fit.measured()[link]) ? null : fit.measured()[link],
                                fit.fitted()[link],
                                fit.status(link)))
                        .iterator());
        return new OutputTable(network.spark(), times.schema("link", "measured#", "fitted#", "status"), rows);
    }

    @Override
    public void close() {
        fits.slots().unpersist(false);
        shards.close();
    }
}
