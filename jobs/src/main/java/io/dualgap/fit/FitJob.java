package io.dualgap.fit;

import io.dualgap.InputException;
import io.dualgap.SolveSettings;
import io.dualgap.driver.MethodComparison;
import io.dualgap.examples.ExampleSource;
import io.dualgap.examples.Examples;
import io.dualgap.fit.design.Classes;
import io.dualgap.methods.catalogue.Listing;
import io.dualgap.methods.catalogue.Methods;
import io.dualgap.partitioning.checkpoint.SolveLog;
import io.dualgap.report.RunRecord;
import io.dualgap.text.Quoted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** One fit, step by step: parse, choose the methods, cut shards, and follow the path with each. */
record FitJob(Objective objective, int pathLength, int folds, SolveSettings settings) {
    Fit run(Examples examples) {
        long startNanos = System.nanoTime();
        List<SolveSettings> contenders = Methods.each(settings);
        contenders.forEach(each -> FitMethod.checkEarly(each.method(), objective));
        InputException.require(pathLength == 1 || objective.isPenalised(), "--path needs --l2 or --l1 to end at");

        ExampleSource source = examples.open();
        Map<String, Listing> methods = new HashMap<>();
        MethodComparison contest;
        Design loaded;
        try (ParsedExamples parsed = ParsedExamples.of(source, objective, settings.partitions())) {
            contenders.forEach(each -> methods.put(each.method(), methodOf(each, parsed)));
            contest = MethodComparison.open(
                    source.context(),
                    new MethodComparison.Identity("fit", describe(), parsed::fingerprint, startNanos),
                    settings);
            boolean mixed = methods.values().stream().anyMatch(Listing::worksOnRows);
            loaded = InputException.unwrapping(() -> parsed.design(objective, settings, mixed));
        }
        try (Design design = loaded) {
            MethodComparison.Won<RegularisationPath> won = contest.among(
                    contenders,
                    (each, ledger) -> follow(design, Objects.requireNonNull(methods.get(each.method())), ledger));
            return new Fit(
                    examples.spark(),
                    won.answer(),
                    step -> LinearModel.at(
                            step.solution().best().point(), step.objective(), design.preparation(), source),
                    annotated(won.run(), won.answer(), design));
        }
    }

    private Listing methodOf(SolveSettings contender, ParsedExamples parsed) {
        int width =
                objective.loss() == Loss.MULTINOMIAL ? parsed.classes().names().size() : 1;
        return FitMethod.choose(
                contender.method(), objective, parsed.census(), parsed.columns().size(), width);
    }

    private MethodComparison.Finish<RegularisationPath> follow(Design design, Listing method, SolveLog ledger) {
        Training training = new Training(design, objective, method, settings, ledger);
        RegularisationPath path = RegularisationPath.fit(training, objective, pathLength, folds, settings.seed());
        Map<String, Object> decided = path.chosen().objective().describe();
        decided.put("method", method.name());
        decided.put("partitions", design.shards().count());
        return new MethodComparison.Finish<>(path, path.chosen().solution(), decided);
    }

    private RunRecord annotated(RunRecord run, RegularisationPath path, Design design) {

        List<String> warnings = new ArrayList<>();
        List<String> empty =
                design.census().empty(Classes.of(design.census().classes().keySet()));
        if (!empty.isEmpty()) {
            warnings.add(
                    "every row of the class " + empty.stream().map(Quoted::text).collect(Collectors.joining(" and of "))
                            + " has a weight of zero, so the class is empty and is never predicted");
        }
        if (!path.isPlainFit() && path.fitsShort() > 0) {
            warnings.add(path.fitsShort() + " fits of the path or its folds stopped short of the tolerance");
        }
        if (design.census().classes().keySet().stream().anyMatch(label -> label.matches("(?i)#?n/?a|nan|null"))) {
            warnings.add("a label such as NA is taken for a class; remove those rows if it means that it is missing");
        }
        long features = Arrays.stream(design.meanSquares())
                .skip(1)
                .filter(square -> square > 0)
                .count();
        return run.withWarnings(warnings)
                .withFigure("rows", design.census().rows())
                .withFigure("features", features);
    }

    private Map<String, Object> describe() {
        Map<String, Object> described = objective.describe();
        described.put("path", pathLength);
        described.put("folds", folds);
        return described;
    }
}
