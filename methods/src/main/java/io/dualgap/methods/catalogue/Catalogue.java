package io.dualgap.methods.catalogue;

import io.dualgap.methods.Method;
import io.dualgap.methods.Trait;
import io.dualgap.methods.audit.Audit;
import io.dualgap.methods.audit.Audited;
import io.dualgap.methods.audit.ProximalNewton;
import io.dualgap.methods.constrained.Barrier;
import io.dualgap.methods.constrained.ConstrainedProblem;
import io.dualgap.methods.constrained.MultiplierMethod;
import io.dualgap.methods.constrained.SwitchingMirror;
import io.dualgap.methods.constrained.TwoBlockAdmm;
import io.dualgap.methods.curvature.CubicNewton;
import io.dualgap.methods.curvature.QuasiNewton;
import io.dualgap.methods.cutting.Ellipsoid;
import io.dualgap.methods.cutting.GoldenSection;
import io.dualgap.methods.cutting.Square;
import io.dualgap.methods.dual.DualProblem;
import io.dualgap.methods.dual.FastGradient;
import io.dualgap.methods.dual.RegularisedDual;
import io.dualgap.methods.finitesum.FiniteSum;
import io.dualgap.methods.gradient.ConjugateDirections;
import io.dualgap.methods.gradient.FrankWolfe;
import io.dualgap.methods.gradient.GradientDescent;
import io.dualgap.methods.gradient.HeavyBall;
import io.dualgap.methods.gradient.MirrorDescent;
import io.dualgap.methods.gradient.Nesterov;
import io.dualgap.methods.gradient.Regularised;
import io.dualgap.methods.gradient.Restarted;
import io.dualgap.methods.gradient.StepRule;
import io.dualgap.methods.gradient.StepRules;
import io.dualgap.methods.gradient.Triangle;
import io.dualgap.methods.localupdate.Admm;
import io.dualgap.methods.localupdate.DualAscent;
import io.dualgap.methods.localupdate.Saga;
import io.dualgap.methods.localupdate.Sgd;
import io.dualgap.methods.nonsmooth.AdaptiveMoments;
import io.dualgap.methods.nonsmooth.SubgradientMethod;
import io.dualgap.methods.random.CoordinateProblem;
import io.dualgap.methods.random.RandomDirections;
import io.dualgap.methods.saddle.SaddleMethod;
import io.dualgap.methods.saddle.SaddleProblem;
import io.dualgap.methods.smooth.CurvedProblem;
import io.dualgap.methods.smooth.Lbfgs;
import io.dualgap.methods.smooth.Newton;
import io.dualgap.methods.smooth.SmoothProblem;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Every method, by the name that users give. A new method is one class and one line here. */
public final class Catalogue {
    private static final Trait[] TERMS = {Trait.L1, Trait.LARGE_L1, Trait.BOX, Trait.SET};
    private static final double EXACT = 1e-6;

    private static final Map<String, List<Listing>> FAMILIES = families();

    private Catalogue() {}

    private static Map<String, List<Listing>> families() {
        Map<String, List<Listing>> families = new LinkedHashMap<>();
        families.put("Smooth", smooth());
        families.put("Second order", secondOrder());
        families.put("Sets and composites", composite());
        families.put("Nonsmooth and adaptive", nonsmooth());
        families.put("Sums and duals, in few rounds", distributed());
        families.put("Constrained", constrained());
        families.put("Saddle points", saddle());
        families.put("Few variables", cutting());
        families.put("Randomised", randomised());
        families.put("Sparse systems", MatrixListings.systems());
        families.put("PageRank", MatrixListings.ranking());
        return Collections.unmodifiableMap(families);
    }

    public static Map<String, List<Listing>> byFamily() {
        return FAMILIES;
    }

    public static Stream<Listing> all() {
        return FAMILIES.values().stream().flatMap(List::stream);
    }

    public static Optional<Listing> named(String name) {
        return all().filter(listing -> listing.name().equals(name)).findFirst();
    }

    /**
     * The method of this name, if it suits a problem with these traits.
     *
     * @throws IllegalArgumentException if it does not, naming those that do
     */
    public static Listing choose(String name, Set<Trait> traits) {
        Optional<Listing> listing = named(name);
        Optional<String> objection =
                listing.isEmpty() ? Optional.of("is no method") : listing.get().objection(traits);
        if (objection.isPresent()) {
            String others = all().filter(other -> other.objection(traits).isEmpty())
                    .map(Listing::name)
                    .collect(Collectors.joining(", "));
            throw new IllegalArgumentException("'" + name + "' " + objection.get()
                    + (others.isEmpty() ? "; no method suits this problem" : "; use one of " + others));
        }
        return listing.orElseThrow();
    }

    private static Listing untuned(String name, String summary, Method<SmoothProblem> method) {
        return Listing.of(name, summary, SmoothProblem.class, tuning -> method);
    }

    private static Listing stepping(String rule, String summary, StepRule.Maker steps) {
        return untuned("gradient-" + rule, "gradient descent, " + summary, new GradientDescent(steps));
    }

    private static List<Listing> smooth() {
        return List.of(
                untuned("gradient", "gradient descent, backtracking on the smoothness", new MirrorDescent(true))
                        .handling(TERMS),
                stepping("constant", "step 1 / L", StepRules::constant),
                stepping("power", "step 1 / (L sqrt k)", problem -> StepRules.power(problem, 0.5)),
                stepping("exact", "exact line search", problem -> StepRules.flat(problem, EXACT)),
                stepping("armijo", "Armijo's rule", StepRules::armijo),
                stepping("wolfe", "Wolfe's conditions", StepRules::wolfe),
                stepping("goldstein", "Goldstein's conditions", StepRules::goldstein),
                stepping("polyak", "Polyak's step", StepRules::polyak)
                        .needing(Trait.LEAST)
                        .handling(Trait.KINKS),
                untuned("heavy-ball", "Polyak's momentum", new HeavyBall()),
                untuned("nesterov", "accelerated gradient", new Nesterov()).handling(TERMS),
                untuned("cg", "conjugate gradients on a quadratic", ConjugateDirections.LINEAR)
                        .needing(Trait.QUADRATIC),
                untuned("cg-fr", "conjugate gradients, Fletcher-Reeves", ConjugateDirections.FLETCHER_REEVES),
                untuned("cg-pr", "conjugate gradients, Polak-Ribiere", ConjugateDirections.POLAK_RIBIERE));
    }

    private static List<Listing> secondOrder() {
        return List.of(
                Listing.of(
                                "newton",
                                "damped Newton; truncated by CG when large",
                                CurvedProblem.class,
                                tuning -> problem -> newton(problem, tuning))
                        .handling(Trait.L1)
                        .preconditioningItself(),
                Listing.of("cubic-newton", "Newton with a cubic term", CurvedProblem.class, tuning -> new CubicNewton())
                        .needing(Trait.HESSIAN),
                untuned("sr1", "symmetric rank-one quasi-Newton", QuasiNewton.SR1)
                        .needing(Trait.MATRIX),
                untuned("broyden", "Broyden's rank-one quasi-Newton", QuasiNewton.BROYDEN)
                        .needing(Trait.MATRIX),
                untuned("dfp", "Davidon-Fletcher-Powell", QuasiNewton.DFP).needing(Trait.MATRIX),
                untuned("bfgs", "Broyden-Fletcher-Goldfarb-Shanno", QuasiNewton.BFGS)
                        .needing(Trait.MATRIX),
                untuned("lbfgs", "limited-memory BFGS", new Lbfgs())
                        .handling(Trait.L1, Trait.LARGE_L1, Trait.BOX)
                        .preconditioningItself());
    }

    private static Method.Run newton(CurvedProblem problem, Tuning tuning) {
        return problem instanceof Audited audited
                        && audited.audit().filter(Audit::formsHessian).isPresent()
                ? new ProximalNewton(tuning.tolerance()).start(audited)
                : new Newton().start(problem);
    }

    private static List<Listing> composite() {
        Trait[] geometries = {Trait.ENTROPY_TERM, Trait.CURVED_GEOMETRY};
        return List.of(
                untuned("projected-gradient", "gradient descent on a set", new MirrorDescent(false))
                        .handling(Trait.BOX, Trait.SET),
                untuned("proximal-gradient", "gradient descent with an exact term", new MirrorDescent(false))
                        .handling(TERMS)
                        .handling(Trait.ENTROPY_TERM),
                untuned("frank-wolfe", "conditional gradient", new FrankWolfe())
                        .needing(Trait.BOUNDED)
                        .handling(Trait.BOX, Trait.SET),
                untuned("mirror", "mirror descent", new MirrorDescent(false))
                        .needing(Trait.OWN)
                        .handling(TERMS)
                        .handling(geometries),
                Listing.of(
                                "triangle",
                                "universal accelerated method",
                                SmoothProblem.class,
                                tuning -> Triangle.exact(tuning.tolerance(), true))
                        .handling(TERMS)
                        .handling(geometries)
                        .handling(Trait.KINKS),
                Listing.of(
                                "triangle-batch",
                                "the same on mini-batches",
                                SmoothProblem.class,
                                tuning -> new Triangle(tuning.tolerance(), true, tuning.seed()))
                        .needing(Trait.SAMPLES)
                        .handling(TERMS)
                        .handling(geometries)
                        .handling(Trait.KINKS),
                Listing.of(
                                "triangle-restarted",
                                "the same, restarted",
                                SmoothProblem.class,
                                tuning -> new Restarted(tuning.tolerance()))
                        .needing(Trait.STRONG_CONVEXITY)
                        .handling(TERMS)
                        .handling(geometries),
                Listing.of(
                                "triangle-regularised",
                                "the same, made strongly convex",
                                SmoothProblem.class,
                                tuning -> new Regularised(Triangle.exact(tuning.tolerance(), true), tuning.tolerance()))
                        .needing(Trait.REACH)
                        .handling(TERMS));
    }

    private static List<Listing> nonsmooth() {
        Stream<Listing> scalar = Stream.of(
                        untuned("subgradient", "falling steps along subgradients", SubgradientMethod.PLAIN),
                        untuned("adagrad-norm", "one step size, from past gradients", SubgradientMethod.ADAGRAD_NORM),
                        untuned("dog", "distance over gradients", SubgradientMethod.DOG))
                .map(listing -> listing.handling(Trait.SET));
        Stream<Listing> byCoordinate = Stream.of(
                untuned("adagrad", "a step size for each coordinate", AdaptiveMoments.ADAGRAD),
                untuned("rmsprop", "AdaGrad that forgets", AdaptiveMoments.RMSPROP),
                untuned("adam", "RMSProp with momentum", AdaptiveMoments.ADAM),
                untuned("adamw", "Adam with decoupled decay", AdaptiveMoments.ADAMW));
        return Stream.concat(scalar, byCoordinate)
                .map(listing -> listing.handling(Trait.KINKS, Trait.L1, Trait.LARGE_L1, Trait.BOX))
                .toList();
    }

    private static Listing onRows(String name, String summary, Function<Tuning, Method<? super FiniteSum>> maker) {
        return Listing.of(name, summary, FiniteSum.class, maker)
                .needing(Trait.ROWS)
                .handling(Trait.L1, Trait.LARGE_L1)
                .preconditioningItself();
    }

    private static List<Listing> distributed() {
        return List.of(
                onRows("sgd", "local mini-batch SGD", tuning -> new Sgd(tuning.sgd(), tuning.seed()))
                        .handling(Trait.KINKS),
                onRows("saga", "local SAGA", tuning -> new Saga(tuning.seed())),
                onRows("admm", "consensus ADMM", tuning -> new Admm(tuning.seed()))
                        .handling(Trait.KINKS),
                onRows("dca", "dual coordinate ascent", tuning -> new DualAscent(tuning.seed()))
                        .handling(Trait.KINKS),
                Listing.of(
                                "fast-gradient",
                                "primal-dual fast gradient",
                                DualProblem.class,
                                tuning -> new FastGradient())
                        .needing(Trait.DUAL)
                        .handling(Trait.BOX)
                        .preconditioningItself(),
                Listing.of(
                                "regularised-dual",
                                "the dual made strongly convex",
                                SmoothProblem.class,
                                tuning -> new RegularisedDual(tuning.tolerance()))
                        .needing(Trait.DUAL)
                        .handling(Trait.BOX));
    }

    private static Listing multipliers(String name, String summary, MultiplierMethod method) {
        return Listing.of(name, summary, ConstrainedProblem.class, tuning -> method)
                .needing(Trait.CONSTRAINTS)
                .handling(TERMS)
                .handling(Trait.INEQUALITIES, Trait.EQUALITIES);
    }

    private static List<Listing> constrained() {
        return List.of(
                multipliers("penalty", "a growing quadratic penalty", MultiplierMethod.PENALTY),
                multipliers("dual-ascent", "gradient ascent on the multipliers", MultiplierMethod.DUAL_ASCENT)
                        .needing(Trait.STRONG_CONVEXITY),
                multipliers("augmented-lagrangian", "the method of multipliers", MultiplierMethod.AUGMENTED_LAGRANGIAN),
                untuned("two-block-admm", "ADMM between a function and its term", new TwoBlockAdmm(50).onComposite())
                        .handling(TERMS),
                Listing.of(
                                "barrier",
                                "interior points, by damped Newton",
                                ConstrainedProblem.class,
                                tuning -> new Barrier(4))
                        .needing(Trait.INEQUALITIES, Trait.MATRIX),
                Listing.of(
                                "constrained-mirror",
                                "stochastic mirror descent with constraints",
                                ConstrainedProblem.class,
                                tuning -> new SwitchingMirror(
                                        tuning.tolerance() / 2, tuning.sampled() ? tuning.seed() : null))
                        .needing(Trait.OWN)
                        .handling(Trait.KINKS, Trait.BOX, Trait.SET, Trait.CURVED_GEOMETRY, Trait.INEQUALITIES));
    }

    private static Listing saddle(String name, String summary, SaddleMethod method) {
        return Listing.of(name, summary, SaddleProblem.class, tuning -> method).needing(Trait.SADDLE);
    }

    private static List<Listing> saddle() {
        return List.of(
                saddle("descent-ascent", "simultaneous gradient steps", SaddleMethod.DESCENT_ASCENT),
                saddle("descent-ascent-alternating", "alternating steps", SaddleMethod.ALTERNATING),
                saddle(
                        "descent-ascent-momentum",
                        "alternating, with negative momentum",
                        SaddleMethod.ALTERNATING_MOMENTUM),
                saddle("extragradient", "a step by the gradient ahead", SaddleMethod.EXTRAGRADIENT),
                saddle("extragradient-past", "looks ahead by the last gradient", SaddleMethod.PAST),
                saddle("extragradient-reflected", "looks ahead by the last move", SaddleMethod.REFLECTED),
                saddle(
                        "forward-backward-forward",
                        "extragradient with one projection",
                        SaddleMethod.FORWARD_BACKWARD_FORWARD),
                saddle("optimistic", "one gradient and one projection", SaddleMethod.OPTIMISTIC),
                saddle("extragradient-momentum", "extragradient with momentum", SaddleMethod.EXTRAGRADIENT_MOMENTUM),
                saddle("chambolle-pock", "primal-dual, for a bilinear coupling", SaddleMethod.CHAMBOLLE_POCK));
    }

    private static List<Listing> cutting() {
        return List.of(
                untuned("golden-section", "shrinks an interval", GoldenSection.method())
                        .needing(Trait.ONE_VARIABLE, Trait.BOX, Trait.BOUNDED)
                        .handling(Trait.KINKS),
                untuned("ellipsoid", "cuts an ellipsoid; recovers the primal", new Ellipsoid())
                        .needing(Trait.FEW_VARIABLES)
                        .handling(Trait.KINKS, Trait.BOX, Trait.SET)
                        .preconditioningItself(),
                Listing.of(
                                "square",
                                "Nesterov's halving of a square",
                                SmoothProblem.class,
                                tuning -> new Square(tuning.tolerance()))
                        .needing(Trait.TWO_VARIABLES)
                        .handling(Trait.KINKS, Trait.BOX));
    }

    private static List<Listing> randomised() {
        return List.of(
                Listing.of(
                                "coordinate",
                                "accelerated random coordinates",
                                CoordinateProblem.class,
                                tuning -> problem -> problem.onPrimal(tuning.seed()))
                        .needing(Trait.COORDINATES, Trait.ONE_TASK)
                        .handling(Trait.RANKING)
                        .preconditioningItself(),
                Listing.of(
                                "dual-coordinate",
                                "the same on the dual",
                                CoordinateProblem.class,
                                tuning -> problem -> problem.onDual(tuning.seed()))
                        .needing(Trait.DUAL_COORDINATES, Trait.ONE_TASK)
                        .handling(Trait.RANKING)
                        .preconditioningItself(),
                Listing.of(
                                "random-direction",
                                "accelerated random directions",
                                SmoothProblem.class,
                                tuning -> new RandomDirections(false, tuning.seed()))
                        .needing(Trait.SMOOTHNESS),
                Listing.of(
                                "gradient-free",
                                "the same from values alone",
                                SmoothProblem.class,
                                tuning -> new RandomDirections(true, tuning.seed()))
                        .needing(Trait.SMOOTHNESS));
    }
}
