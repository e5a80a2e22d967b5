package io.dualgap.traffic.trips;

import io.dualgap.InputException;
import io.dualgap.SolveSettings;
import io.dualgap.methods.Method;
import io.dualgap.methods.Problem;
import io.dualgap.methods.catalogue.Listing;
import io.dualgap.methods.catalogue.Methods;
import io.dualgap.methods.dual.FastGradient;
import io.dualgap.methods.gradient.Nesterov;
import io.dualgap.methods.gradient.Triangle;
import io.dualgap.methods.smooth.Lbfgs;
import io.dualgap.text.Choices;
import io.dualgap.text.Quoted;
import io.dualgap.traffic.equilibrium.Assignment;
import io.dualgap.traffic.equilibrium.Bushes;
import io.dualgap.traffic.equilibrium.CostDual;
import io.dualgap.traffic.equilibrium.FlowFrankWolfe;
import io.dualgap.traffic.equilibrium.StableDynamics;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The methods of {@code assign} and {@code distribute}. The first that suits a problem is its default. */
public enum RoadMethod {
    BUSH(
            "origin-based, with detours settled on the driver",
            problem -> Bushes.start((Assignment) problem),
            Kind.EQUILIBRIUM),
    FRANK_WOLFE("toward the all-or-nothing loading", on(new FlowFrankWolfe(0)), Kind.EQUILIBRIUM),
    CONJUGATE_FRANK_WOLFE("conjugate to the last direction", on(new FlowFrankWolfe(1)), Kind.EQUILIBRIUM),
    BICONJUGATE_FRANK_WOLFE("conjugate to the last two", on(new FlowFrankWolfe(2)), Kind.EQUILIBRIUM),
    NESTEROV("accelerated, on the smooth dual", on(CostDual.by(new Nesterov())), Kind.LOGIT),
    TRIANGLE(
            "the universal method on the dual",
            on(CostDual.by(Triangle.exact(1e-2, false))),
            Kind.EQUILIBRIUM,
            Kind.LOGIT),
    AUGMENTED_LAGRANGIAN(
            "bushes under penalised capacities", problem -> ((StableDynamics) problem).run(), Kind.CAPACITIES),
    LBFGS("on the destinations' potentials", problem -> new Lbfgs().start((Distribution) problem), Kind.DISTRIBUTION),
    BALANCING(
            "rows and columns in turn, in logarithms",
            problem -> ((Distribution) problem).balancing(),
            Kind.DISTRIBUTION),
    FAST_GRADIENT(
            "on the same dual, with a primal average",
            problem -> new FastGradient().start((Distribution) problem),
            Kind.DISTRIBUTION),
    RELAXATION(
            "distributes and assigns at relaxed costs",
            problem -> ((CongestedDistribution) problem).run(),
            Kind.CONGESTED);

    @SuppressWarnings("ImmutableEnumChecker") // Methods hold no state, and the list cannot be changed.
    private final Listing listing;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<Kind> kinds;

    /** What is solved. */
    public enum Kind {
        EQUILIBRIUM,
        LOGIT,
        CAPACITIES,
        DISTRIBUTION,
        CONGESTED
    }

    RoadMethod(String summary, Method<Problem> method, Kind... kinds) {
        this.listing = new Listing(Choices.label(this), summary, Set.of(), Set.of(), false, tuning -> method);
        this.kinds = List.of(kinds);
    }

    private static Method<Problem> on(Method<Assignment> method) {
        return problem -> method.start((Assignment) problem);
    }

    public Listing listing() {
        return listing;
    }

    /** The command that takes it. */
    public String job() {
        return kinds.contains(Kind.DISTRIBUTION) || kinds.contains(Kind.CONGESTED) ? "distribute" : "assign";
    }

    /** Finds a method, or refuses it and names those that suit. */
    public static Listing choose(String name, Kind kind) {
        List<Listing> suited = Arrays.stream(values())
                .filter(method -> method.kinds.contains(kind))
                .map(RoadMethod::listing)
                .toList();
        return suited.stream()
                .filter(method ->
                        name.equals(SolveSettings.AUTO) || method.name().equals(name))
                .findFirst()
                .orElseThrow(() ->
                        new InputException("--method " + Quoted.text(name) + " does not solve this model; use one of "
                                + suited.stream().map(Listing::name).collect(Collectors.joining(", "))));
    }

    /** The settings for each of the methods that they name. */
    public static List<SolveSettings> contenders(SolveSettings settings, Kind kind) {
        return Methods.each(settings).stream()
                .map(each -> each.method(choose(each.method(), kind).name()))
                .toList();
    }
}
