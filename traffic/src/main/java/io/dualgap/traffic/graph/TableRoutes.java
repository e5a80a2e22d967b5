package io.dualgap.traffic.graph;

import io.dualgap.methods.linalg.SparseRows;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** Routes from an explicit table, as a sparse block. */
public record TableRoutes(int destination, int[] unrouted, SparseRows paths) implements Routes {
    /** Each share has a key, origin · links + link, and the keys rise. */
    public static TableRoutes of(
            int destination, int count, IntToLongFunction keys, IntToDoubleFunction shares, RoutingShape shape) {
        SparseRows.Builder paths = new SparseRows.Builder();
        IntStream.Builder unrouted = IntStream.builder();
        for (int origin = 0, k = 0; origin < shape.nodes(); origin++) {
            boolean routed = origin == destination;
            for (; k < count && keys.applyAsLong(k) / shape.links() == origin; k++) {
                if (shares.applyAsDouble(k) > 0) {
                    paths.add((int) (keys.applyAsLong(k) % shape.links()), shares.applyAsDouble(k));
                    routed = true;
                }
            }
            paths.endRow();
            if (!routed) {
                unrouted.add(origin);
            }
        }
        return new TableRoutes(destination, unrouted.build().toArray(), paths.build());
    }

    @Override
    public void sumAlong(double[] byLink, double[] byOrigin) {
        for (int origin = 0; origin < byOrigin.length; origin++) {
            byOrigin[origin] = paths.dot(origin, byLink);
        }
    }

    @Override
    public void carry(double[] demands, double[] loads) {
        for (int origin = 0; origin < demands.length; origin++) {
            paths.addTo(origin, demands[origin], loads);
        }
    }
}
