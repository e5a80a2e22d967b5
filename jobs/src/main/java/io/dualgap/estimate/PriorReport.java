package io.dualgap.estimate;

import io.dualgap.methods.Meter;
import io.dualgap.report.Html;
import io.dualgap.report.RunRecord;
import io.dualgap.report.Section;
import io.dualgap.traffic.history.Calendar;
import io.dualgap.traffic.learning.Findings;
import io.dualgap.traffic.learning.LevelLearning;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;

/**
 * Says which prior was chosen, and on what evidence.
 *
 * @param choice a sentence or two; empty if the user left nothing to choose
 * @param learned the figures of learning, if it ran
 */
record PriorReport(String choice, Map<String, Double> learned, List<String> warnings) {
    static final PriorReport NONE = new PriorReport("", Map.of(), List.of());

    private static final Map<String, String> MEANINGS = Map.of(
            "power",
            "a pair's level is this power of its variance",
            "symmetry",
            "the weight of the opposite pair's variance in that",
            "reliability",
            "how much of each pair's own variance would recur in another series",
            "misfit_share",
            "the share of the mean loads' misfit that the learned levels leave",
            "spare_readings",
            "independent readings beyond two for each node",
            "moving_share",
            "the share of the traffic that is seen to come and go",
            "overlap",
            "how far pairs swing together; 0 if they are independent",
            "self_share",
            "a further factor on a node's traffic to itself",
            "passes",
            "passes over the pairs that learning took",
            "seconds",
            "the time that it took");

    static PriorReport tooFew(Model model, String needed) {
        String cause = "temporal needs at least " + needed + ", so the model is mmi";
        return model.learns()
                ? new PriorReport(cause, Map.of(), model == Model.TEMPORAL ? List.of(cause) : List.of())
                : NONE;
    }

    /** {@code unseen} slots lie at times of day that history lacks. */
    static PriorReport ofHistory(int matrices, Calendar calendar, long unseen) {
        String days =
                calendar.kinds() == 1 ? "" : calendar.kinds() == 2 ? " and the weekend" : " and the day of the week";
        return new PriorReport(
                "temporal, from each pair's level in " + matrices + " earlier matrices"
                        + (calendar.cells() == 1
                                ? ""
                                : ". A pair follows the time of day" + days
                                        + " only where its past shows them on more than one day"),
                Map.of(),
                unseen == 0
                        ? List.of()
                        : List.of(unseen + " slots lie at times of day that --prior lacks;"
                                + " their estimates and intervals assume that traffic is alike then"));
    }

    static PriorReport ofLearning(Model model, LevelLearning.Outcome outcome, Meter meter) {
        Map<String, Double> figures = new TreeMap<>(Map.of("passes", meter.passes(), "seconds", meter.seconds()));
        if (outcome instanceof LevelLearning.Failed failed) {
            String cause = failed.reason() + ", so the model is mmi";
            return new PriorReport(cause, figures, List.of(cause));
        }
        Findings found = ((LevelLearning.Learned) outcome).findings();
        figures.putAll(Map.of(
                "power",
                found.power(),
                "symmetry",
                found.symmetry(),
                "reliability",
                found.reliability(),
                "misfit_share",
                found.misfitShare(),
                "spare_readings",
                (double) found.spareReadings(),
                "moving_share",
                found.movingShare(),
                "overlap",
                found.overlap(),
                "self_share",
                found.selfShare()));
        boolean forced = model == Model.TEMPORAL && !found.isConvincing();
        String verdict = found.isConvincing()
                ? "temporal, as "
                        + (found.belief() > 0
                                ? "variance tells the level here"
                                : "nodes are seen to send themselves little")
                : forced ? "temporal, as asked" : "mmi, as the evidence for learned levels is weak";
        return new PriorReport(
                verdict + ". " + evidence(found),
                figures,
                forced ? List.of("the evidence for the learned levels is weak; auto would use mmi") : List.of());
    }

    private static String evidence(Findings found) {
        String judge = found.restsOnLinks()
                ? String.format(
                        Locale.ROOT,
                        "The mean loads, which the variances have not seen, support a power of %.2f",
                        found.power())
                : String.format(
                        Locale.ROOT,
                        "Few readings are to spare. How far pairs fall, with %.0f%% of the traffic"
                                + " coming and going, supports a power of %.2f",
                        100 * found.movingShare(),
                        found.power());
        return judge
                + String.format(
                        Locale.ROOT, ". The two halves of the series give a reliability of %.2f", found.reliability())
                + (found.swings() ? ", once the swings that pairs share are taken out" : "");
    }

    double passes() {
        return learned.getOrDefault("passes", 0.0);
    }

    RunRecord addedTo(RunRecord run) {
        return run.withWarnings(warnings)
                .withFigures(choice.isEmpty() ? Map.of() : Map.of("prior_choice", choice))
                .withFigures(learned.isEmpty() ? Map.of() : Map.of("learned", learned));
    }

    Optional<Section> section() {
        List<Row> rows = learned.entrySet().stream()
                .map(figure -> RowFactory.create(
                        figure.getKey().replace('_', ' '), figure.getValue(), MEANINGS.get(figure.getKey())))
                .toList();
        return Optional.of(new Section(
                        "Choice of prior",
                        choice + ".",
                        rows.isEmpty() ? "" : Html.table(List.of("evidence", "value", "meaning"), rows)))
                .filter(any -> !choice.isEmpty());
    }
}
