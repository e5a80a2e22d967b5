package io.dualgap.network;

import io.dualgap.io.Cells;
import io.dualgap.methods.linalg.SparseRows;
import java.util.stream.IntStream;

/** Routes from an explicit table, as a sparse block. */
record TableRoutes(int destination, int[] unrouted, SparseRows paths) implements Routes {
    /** Each cell is a share, indexed by origin · links + link. */
    static TableRoutes of(int destination, Cells cells, Shape shape) {
        SparseRows.Builder paths = new SparseRows.Builder();
        IntStream.Builder unrouted = IntStream.builder();
        for (int origin = 0, k = 0; origin < shape.nodes(); origin++) {
            boolean routed = origin == destination;
            for (; k < cells.size() && cells.index(k) / shape.links() == origin; k++) {
                if (cells.value(k) > 0) {
                    paths.add((int) (cells.index(k) % shape.links()), cells.value(k));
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
