package io.dualgap.methods.localupdate;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.ShardStates;
import io.dualgap.methods.split.LocalWork;
import io.dualgap.methods.split.Metric;
import io.dualgap.methods.split.Part;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a shard keeps in a {@link DualRun}.
 *
 * @param duals what the latest rounds left, the oldest first
 * @param changes how far each of those rounds moved the duals' image
 */
record DualShard(List<double[]> duals, List<double[]> changes, Part.Curvature curvature, Metric metric, double[] reach)
        implements Serializable {
    /** A new metric, as in {@link Consensus.Metrics}. */
    record Scaling(double factor, double[] relative) implements Serializable {}

    /**
     * @param weights with which to mix the kept duals
     * @param kept how many of the latest rounds to remember beside this one
     * @param scaling given if the metric changes now
     * @param remeasure whether to measure the curvature again afterwards
     * @param origin given in the first step, for a shard that has no duals yet
     */
    record Request(
            double[] point,
            double[] start,
            double[] weights,
            int kept,
            double relaxation,
            @Nullable Scaling scaling,
            boolean remeasure,
            double @Nullable [] origin)
            implements Serializable {}

    /**
     * @param change in the image
     * @param products of this change with the remembered ones and itself, in the inverse metric
     * @param image the whole new image, after a change of metric, so that rounding does not pile up
     * @param curvature one, if it was asked for
     */
    record Reply<E extends Serializable>(
            E sums, double visits, double[] change, double[] products, List<double[]> image, List<Metric> curvature)
            implements Serializable {}

    /** The duals that agree with a point, which are its slopes, and the curvature there. */
    static DualShard at(Part<?> part, double[] point) {
        Part.Curvature curvature = part.curvatureAt(point, Optional.empty());
        return new DualShard(
                List.of(part.summands().slopes(point)), List.of(), curvature, curvature.metric(), new double[0]);
    }

    <E extends Serializable> ShardStates.Next<DualShard, Reply<E>> advance(
            Part<E> part, Request request, LocalWork work) {
        boolean rescaled = request.scaling != null;
        Metric own = request.scaling == null
                ? metric
                : scaled(request.scaling, work.split().isPlain());
        double[] ownReach = rescaled ? part.reach(own) : reach;
        double[] before = Vectors.combination(request.weights, duals.toArray(double[][]::new));
        double[] after = before.clone();
        double[] x = request.start.clone();
        double visits = part.ascend(after, x, own, ownReach, work);
        double[] retreat = Vectors.minus(request.start, x);
        double[] change = own.times(retreat);
        List<double[]> nextChanges = appended(changes, request.kept, change);
        DualShard next = new DualShard(
                appended(duals, request.kept, Vectors.blend(before, request.relaxation, after)),
                nextChanges,
                request.remeasure ? part.curvatureAt(x, Optional.of(curvature)) : curvature,
                own,
                ownReach);
        return new ShardStates.Next<>(
                next,
                new Reply<>(
                        part.evaluate(request.point, after),
                        visits,
                        change,
                        nextChanges.stream()
                                .mapToDouble(each -> Vectors.dot(each, retreat))
                                .toArray(),
                        rescaled ? List.of(part.summands().image(after, x.length)) : List.of(),
                        request.remeasure ? List.of(next.curvature.metric()) : List.of()));
    }

    /** A plain form takes the curvature for the identity. */
    private Metric scaled(Scaling scaling, boolean plain) {
        Metric base = plain ? Metric.diagonal(Vectors.filled(metric.size(), 1)) : curvature.metric();
        return base.scaled(scaling.factor).plusDiagonal(Vectors.multiply(scaling.relative, base.diagonal()));
    }

    /** The last few of some vectors, and one more. */
    static List<double[]> appended(List<double[]> vectors, int kept, double[] newest) {
        return Stream.concat(vectors.stream().skip(vectors.size() - kept), Stream.of(newest))
                .toList();
    }
}
