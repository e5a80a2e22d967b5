package io.dualgap.estimate;

import io.dualgap.driver.MethodComparison;
import io.dualgap.formats.time.Timeline;
import io.dualgap.methods.Status;
import io.dualgap.report.RunRecord;
import io.dualgap.series.Series;
import io.dualgap.traffic.graph.Topology;
import io.dualgap.traffic.linkload.SlotOutcome;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Sums up the slots of an estimate as one run. */
final class EstimateRecord {
    private static final int MAX_SLOT_WARNINGS = 5;

    private EstimateRecord() {}

    /** A series ends as its worst slot does. */
    static MethodComparison.Finish<Schedule.Fits> finish(
            Timeline timeline, Schedule.Fits fits, Map<String, Object> decided) {
        List<SlotOutcome> outcomes = fits.outcomes();
        SlotOutcome worst = Collections.max(
                outcomes,
                Comparator.comparing(SlotOutcome::status)
                        .thenComparingDouble(outcome -> outcome.certificate().error()));
        long converged = outcomes.stream()
                .filter(outcome -> outcome.status() == Status.CONVERGED)
                .count();
        String message = outcomes.size() == 1
                ? worst.message()
                : converged + " of " + outcomes.size() + " slots converged; the worst," + timeline.at(worst.slot())
                        + ", " + worst.message();
        return new MethodComparison.Finish<>(fits, worst.status(), message, SlotOutcome.combined(outcomes), decided);
    }

    /** Adds the sizes, and the warnings of the readings and of the first few slots. */
    static RunRecord annotated(RunRecord run, Topology topology, Series series, Schedule.Fits fits) {
        Timeline timeline = series.timeline();
        List<String> warnings = new ArrayList<>(series.warnings());
        List<SlotOutcome> warned = fits.outcomes().stream()
                .filter(outcome -> !outcome.warning().isEmpty())
                .toList();
        warned.stream()
                .limit(MAX_SLOT_WARNINGS)
                .forEach(outcome -> warnings.add(
                        (timeline.isTimed() ? timeline.at(outcome.slot()).strip() + ": " : "") + outcome.warning()));
        if (warned.size() > MAX_SLOT_WARNINGS) {
            warnings.add((warned.size() - MAX_SLOT_WARNINGS) + " more slots have warnings, which slots.csv lists");
        }
        return run.withWarnings(topology.warnings())
                .withWarnings(warnings)
                .withFigure("nodes", topology.nodes().size())
                .withFigure("links", topology.links().size())
                .withFigure("slots", timeline.slots());
    }
}
