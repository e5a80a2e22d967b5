package io.dualgap.estimate;

import io.dualgap.Format;
import io.dualgap.Summary;
import io.dualgap.formats.output.ColumnTable;
import io.dualgap.formats.output.Draft;
import io.dualgap.formats.output.ResultFolder;
import io.dualgap.formats.time.Timeline;
import io.dualgap.methods.Internal;
import io.dualgap.methods.shard.Resources;
import io.dualgap.network.DemandTable;
import io.dualgap.network.Network;
import io.dualgap.network.TrafficMatrix;
import io.dualgap.report.RunFiles;
import io.dualgap.report.RunRecord;
import io.dualgap.text.RateUnit;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/**
 * An estimated traffic matrix. It is held as routes and prices, cached on the executors until this is closed, and its
 * rows are computed when they are read.
 */
public final class Estimate implements AutoCloseable {
    private final Matrices matrices;
    private final Network network;
    private final Timeline timeline;
    private final boolean bounded;
    private final RunRecord run;
    private final PriorReport prior;
    private final Trust trust;
    private final Resources cached;

    Estimate(Matrices matrices, boolean bounded, RunRecord run, PriorReport prior, Trust trust, Resources cached) {
        this.prior = prior;
        this.trust = trust;
        this.matrices = matrices;
        this.network = matrices.network();
        this.timeline = matrices.timeline();
        this.bounded = bounded;
        this.run = run;
        this.cached = cached;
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
        return ReadingTables.links(matrices).toDataset();
    }

    /** Rows {@code [time],kind,id,measured,fitted,status,reason}: the readings that are suspect or in conflict. */
    public Dataset<Row> suspects() {
        return ReadingTables.suspects(matrices).toDataset();
    }

    /**
     * Rows {@code [time],src,dst,demand,least,most,[low,high]}: the bounds that the readings imply and, with history, a
     * 90% interval.
     *
     * @throws IllegalStateException unless {@link TrafficEstimator#intervals} asked for them
     */
    public Dataset<Row> intervals() {
        if (!bounded) {
            throw new IllegalStateException("this estimate was made without intervals(true)");
        }
        return intervalsTable().toDataset();
    }

    /**
     * Rows {@code [time],src,dst,demand,trust} for one typical slot. Trust is 1 for a pair that the readings pin down,
     * and near 0 for one that is mostly prior. Each call works it out anew.
     *
     * @throws InputException for {@link Model#GRAVITY}, which fits no reading
     */
    public Dataset<Row> trust() {
        return trust.table().toDataset();
    }

    @Internal
    public void writeTrustTo(Draft draft, Format format) throws IOException {
        draft.table("trust", trust.table(), format);
    }

    /** Compares the estimate with the true demands. A pair that the truth lacks has none. */
    public Score score(TrafficMatrix truth) {
        try (DemandTable table = truth.on(network, unit())) {
            return Score.of(matrices, table);
        }
    }

    /** Writes what the command line does, to a new or empty folder. */
    public void write(String folder, Format format) {
        ResultFolder.claim(network.spark(), folder).write(draft -> writeTo(draft, format, run));
    }

    /** That of the readings, if they state one. */
    @Internal
    public Optional<RateUnit> unit() {
        return RateUnit.parse(String.valueOf(run.figures().getOrDefault("unit", "")));
    }

    @Internal
    public RunRecord record() {
        return run;
    }

    /** The run's record, with the errors against the truth. */
    @Internal
    public RunRecord scoredAgainst(DemandTable truth) {
        Score score = Score.of(matrices, truth);
        long unscored = timeline.slots() - score.slots();
        return run.withFigure("nmae", score.nmae())
                .withFigure("nrmse", score.nrmse())
                .withFigures(matrices.widths().isEmpty() ? Map.of() : Score.ofIntervals(matrices, truth))
                .withWarnings(
                        unscored == 0
                                ? List.of()
                                : List.of(unscored + " times are not in the truth, and are not scored"));
    }

    @Internal
    public void writeTo(Draft draft, Format format, RunRecord record) throws IOException {
        draft.table("matrix", matrixTable(), format);
        if (bounded) {
            draft.table("intervals", intervalsTable(), format);
        }
        draft.table("links", ReadingTables.links(matrices), Format.CSV);
        draft.table("suspects", ReadingTables.suspects(matrices), Format.CSV);
        matrices.applied().writeTo(draft, network.topology(), timeline);
        if (timeline.slots() > 1) {
            draft.table("slots", ReadingTables.slots(matrices), Format.CSV);
        }
        RunFiles.write(
                draft,
                record,
                EstimateReport.of(
                        matrices, prior, unit().map(RateUnit::toString).orElse("")));
    }

    private ColumnTable matrixTable() {
        return unit().map(unit -> DemandTable.output(network, timeline, matrices.columns(), unit))
                .orElseGet(() -> DemandTable.output(network, timeline, matrices.columns()));
    }

    private ColumnTable intervalsTable() {
        return Intervals.table(
                network, timeline, matrices.intervals(), matrices.widths().isPresent());
    }

    @Override
    public void close() {
        cached.close();
    }
}
