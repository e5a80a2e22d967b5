package io.dualgap.cli;

import io.dualgap.fit.FitMethod;
import io.dualgap.methods.Trait;
import io.dualgap.methods.catalogue.Catalogue;
import io.dualgap.methods.catalogue.Listing;
import io.dualgap.rank.RankJob;
import io.dualgap.solve.SystemJob;
import io.dualgap.traffic.linkload.DualMethod;
import io.dualgap.traffic.trips.RoadMethod;
import java.io.PrintWriter;
import java.util.Collections;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** {@code dualgap methods}. */
@Command(
        name = "methods",
        description = "List each method and what it solves.",
        footer = "%nExample:%n  dualgap methods")
final class MethodsCommand implements Callable<Integer> {
    private static final String LINE = "  %-28s%-28s%s%n";
    private static final Set<Trait> ONLY_IN_JOBS =
            Set.of(Trait.ROWS, Trait.DUAL, Trait.MAXIMUM, Trait.RANKING, Trait.SPARSE_QUADRATIC, Trait.SPARSE_GRADIENT);

    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() {
        PrintWriter out = spec.commandLine().getOut();
        Catalogue.byFamily().forEach((family, listings) -> {
            out.println(family);
            listings.forEach(
                    listing -> out.printf(Locale.ROOT, LINE, listing.name(), solves(listing), listing.summary()));
        });
        out.println("Roads");
        for (RoadMethod method : RoadMethod.values()) {
            out.printf(
                    Locale.ROOT,
                    LINE,
                    method.listing().name(),
                    method.job(),
                    method.listing().summary());
        }
        out.println("\n'java' is a function of your own, through Minimizer or SaddleFinder."
                + " docs/methods.md has each one's needs and rate.");
        return Main.DONE;
    }

    private static String solves(Listing listing) {
        return Stream.of(
                        FitMethod.OFFERS.containsAll(listing.needs()) ? "fit" : "",
                        DualMethod.OFFERS.containsAll(listing.needs()) ? "estimate" : "",
                        SystemJob.OFFERS.containsAll(listing.needs()) ? "solve" : "",
                        listing.objection(RankJob.TRAITS).isEmpty() ? "rank" : "",
                        Collections.disjoint(listing.needs(), ONLY_IN_JOBS) ? "java" : "")
                .filter(job -> !job.isEmpty())
                .collect(Collectors.joining(", "));
    }
}
