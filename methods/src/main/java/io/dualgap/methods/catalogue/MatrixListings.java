package io.dualgap.methods.catalogue;

import io.dualgap.methods.Method;
import io.dualgap.methods.Trait;
import io.dualgap.methods.audit.Audited;
import io.dualgap.methods.audit.ProximalNewton;
import io.dualgap.methods.pagerank.FixedPoint;
import io.dualgap.methods.pagerank.GrigoriadisKhachiyan;
import io.dualgap.methods.pagerank.PageRank;
import io.dualgap.methods.pagerank.RandomSurfer;
import io.dualgap.methods.sparse.GreedyDescent;
import io.dualgap.methods.sparse.OrthantFrankWolfe;
import io.dualgap.methods.sparse.SparseProblem;
import io.dualgap.methods.sparse.Walk;
import io.dualgap.methods.sparse.WeightedCoordinates;
import io.dualgap.methods.system.InteriorPoint;
import io.dualgap.methods.system.MaxResidual;
import io.dualgap.methods.system.Minimax;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;

/** The part of the {@link Catalogue} that needs a sparse matrix or a graph. */
final class MatrixListings {
    private MatrixListings() {}

    private static Listing walking(String name, String summary, BiFunction<SparseProblem, Tuning, Walk> walk) {
        return Listing.of(
                        name,
                        summary,
                        SparseProblem.class,
                        tuning -> problem ->
                                Walk.run(walk.apply(problem, tuning), problem.start().length, problem::certify))
                .needing(Trait.ONE_TASK)
                .preconditioningItself();
    }

    private static Listing mirror(String name, String summary, boolean randomised) {
        return Listing.of(
                        name,
                        summary,
                        MaxResidual.class,
                        tuning -> problem -> problem.mirror(randomised ? tuning.seed() : null))
                .needing(Trait.MAXIMUM, Trait.ONE_TASK)
                .handling(Trait.BOX)
                .preconditioningItself();
    }

    static List<Listing> systems() {
        return List.of(
                walking(
                                "greedy",
                                "moves the steepest coordinate",
                                (problem, tuning) ->
                                        new GreedyDescent(problem.gradientAt(problem.start()), problem.bounds()))
                        .needing(Trait.SPARSE_QUADRATIC)
                        .handling(Trait.BOX),
                walking(
                                "sparse-frank-wolfe",
                                "Frank-Wolfe on the orthant, lazily scaled",
                                (problem, tuning) -> new OrthantFrankWolfe(
                                        () -> problem.gradientAt(new double[problem.start().length])))
                        .needing(Trait.SPARSE_QUADRATIC, Trait.ORTHANT)
                        .handling(Trait.BOX, Trait.RANKING),
                walking(
                                "weighted-coordinate",
                                "draws coordinates by their gradient",
                                (problem, tuning) ->
                                        new WeightedCoordinates(problem::gradientAt, problem.start(), tuning.seed()))
                        .needing(Trait.SPARSE_GRADIENT),
                Listing.of(
                                "projected-newton",
                                "Newton steps within bounds or the simplex",
                                Audited.class,
                                tuning -> new ProximalNewton(tuning.tolerance()))
                        .needing(Trait.SMALL_SYSTEM)
                        .handling(Trait.BOX, Trait.SET)
                        .preconditioningItself(),
                Listing.of(
                                "interior-point",
                                "path following for the maximum residual",
                                MaxResidual.class,
                                tuning -> new InteriorPoint())
                        .needing(Trait.MAXIMUM, Trait.MATRIX)
                        .handling(Trait.BOX)
                        .preconditioningItself(),
                Listing.of(
                                "minimax",
                                "multipliers for the maximum residual",
                                MaxResidual.class,
                                tuning -> new Minimax())
                        .needing(Trait.MAXIMUM)
                        .handling(Trait.BOX, Trait.SET)
                        .preconditioningItself(),
                mirror("sparse-mirror", "steps against the worst row", false),
                mirror("random-mirror", "the same, one coordinate at a time", true));
    }

    private static Listing ranking(String name, String summary, Function<Tuning, Method<? super PageRank>> maker) {
        return Listing.of(name, summary, PageRank.class, maker)
                .needing(Trait.RANKING)
                .preconditioningItself();
    }

    static List<Listing> ranking() {
        return List.of(
                ranking("anderson", "power iteration, extrapolated", tuning -> FixedPoint.ANDERSON),
                ranking("power", "power iteration", tuning -> FixedPoint.POWER),
                ranking("polyak-tremba", "the mean of the power iterates", tuning -> FixedPoint.POLYAK_TREMBA),
                ranking("monte-carlo", "a random surfer", tuning -> new RandomSurfer(tuning.seed()))
                        .needing(Trait.ONE_TASK),
                ranking(
                                "grigoriadis-khachiyan",
                                "randomised play of a matrix game",
                                tuning -> new GrigoriadisKhachiyan(tuning.seed()))
                        .needing(Trait.ONE_TASK, Trait.EVEN_JUMPS));
    }
}
