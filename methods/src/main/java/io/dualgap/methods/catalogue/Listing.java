package io.dualgap.methods.catalogue;

import io.dualgap.methods.Method;
import io.dualgap.methods.Problem;
import io.dualgap.methods.Trait;
import io.dualgap.methods.smooth.CurvedProblem;
import io.dualgap.methods.smooth.Whitened;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * One method of the {@link Catalogue}.
 *
 * @param needs what a problem must offer
 * @param handles the obstacles that it may have
 * @param whitens whether it is written for plain coordinates, so that a job must precondition it
 */
public record Listing(
        String name,
        String summary,
        Set<Trait> needs,
        Set<Trait> handles,
        boolean whitens,
        Function<Tuning, Method<Problem>> maker) {
    /** A method with no needs, which handles no obstacle. */
    static <P extends Problem> Listing of(
            String name, String summary, Class<P> oracles, Function<Tuning, Method<? super P>> maker) {
        return new Listing(
                name,
                summary,
                Set.of(),
                Set.of(),
                true,
                tuning -> problem -> maker.apply(tuning).start(oracles.cast(problem)));
    }

    Listing needing(Trait... traits) {
        return new Listing(name, summary, union(needs, traits), handles, whitens, maker);
    }

    Listing handling(Trait... traits) {
        return new Listing(name, summary, needs, union(handles, traits), whitens, maker);
    }

    Listing preconditioningItself() {
        return new Listing(name, summary, needs, handles, false, maker);
    }

    private static Set<Trait> union(Set<Trait> some, Trait... more) {
        return Stream.concat(some.stream(), Arrays.stream(more))
                .collect(Collectors.toCollection(() -> EnumSet.noneOf(Trait.class)));
    }

    /** Why the method does not suit a problem with these traits, if it does not. */
    public Optional<String> objection(Set<Trait> traits) {
        return Stream.concat(
                        traits.stream()
                                .filter(trait ->
                                        trait.isObstacle() && !handles.contains(trait) && !needs.contains(trait))
                                .map(trait -> "cannot handle " + trait.meaning()),
                        needs.stream()
                                .filter(trait -> !traits.contains(trait))
                                .map(trait -> "needs " + trait.meaning()))
                .findFirst();
    }

    /** Whether it works on a finite sum's rows, with much local work in each round. */
    public boolean worksOnRows() {
        return needs.contains(Trait.ROWS);
    }

    /** The method as it is stated. */
    public Method<Problem> plain(Tuning tuning) {
        return maker.apply(tuning);
    }

    /** The method as a job runs it. */
    public Method<Problem> preconditioned(Tuning tuning) {
        return whitens ? problem -> Whitened.method(plain(tuning)).start((CurvedProblem) problem) : plain(tuning);
    }

    /** Whether it is sequential, so that a job must run it inside one task. */
    public boolean needsOneTask() {
        return needs.contains(Trait.ONE_TASK);
    }
}
