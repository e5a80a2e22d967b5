package io.dualgap.cli;

import io.dualgap.estimate.DualMethod;
import io.dualgap.fit.FitMethod;
import io.dualgap.methods.catalogue.Catalogue;
import io.dualgap.methods.catalogue.Listing;
import io.dualgap.methods.catalogue.Trait;
import java.io.PrintWriter;
import java.util.Locale;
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
    @Spec
    private CommandSpec spec;

    @Override
    public Integer call() {
        PrintWriter out = spec.commandLine().getOut();
        Catalogue.byFamily().forEach((family, listings) -> {
            out.println(family);
            listings.forEach(listing ->
                    out.printf(Locale.ROOT, "  %-28s%-21s%s%n", listing.name(), solves(listing), listing.summary()));
        });
        out.println("\n'java' is a function of your own, through Minimizer or SaddleFinder."
                + " docs/methods.md has each one's needs and rate.");
        return Main.DONE;
    }

    private static String solves(Listing listing) {
        return Stream.of(
                        FitMethod.OFFERS.containsAll(listing.needs()) ? "fit" : "",
                        DualMethod.OFFERS.containsAll(listing.needs()) ? "estimate" : "",
                        listing.worksOnRows() || listing.needs().contains(Trait.DUAL) ? "" : "java")
                .filter(job -> !job.isEmpty())
                .collect(Collectors.joining(", "));
    }
}
