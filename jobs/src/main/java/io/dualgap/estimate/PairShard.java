package io.dualgap.estimate;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.methods.linalg.SparseRows;
import io.dualgap.network.Routes;
import io.dualgap.network.Shape;
import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** All the pairs to a range of destinations: their routes and, if anything is known of them, their profile. */
@DefaultSerializer(JavaSerializer.class)
final class PairShard implements Serializable {
    private final Shape shape;
    private final Routes[] routes;
    private final @Nullable Profile profile;
    private final boolean selfPairs;
    private transient volatile SparseRows @Nullable [] columns;

    PairShard(Shape shape, Routes[] routes, @Nullable Profile profile, boolean selfPairs) {
        this.shape = shape;
        this.routes = routes;
        this.profile = profile;
        this.selfPairs = selfPairs;
    }

    PairShard with(Profile newProfile) {
        return new PairShard(shape, routes, newProfile, selfPairs);
    }

    Shape shape() {
        return shape;
    }

    int destinations() {
        return routes.length;
    }

    Routes routes(int k) {
        return routes[k];
    }

    /** Writes the prior of the pairs to the k-th destination. It is zero for a pair that is not estimated. */
    void prior(int k, PairModel model, double[] prior) {
        int destination = routes[k].destination();
        double factor = model.byDestination()[destination];
        double[] byOrigin = model.byOrigin();
        for (int origin = 0; origin < prior.length; origin++) {
            prior[origin] = byOrigin[origin] * factor;
        }
        if (profile != null) {
            multiply(prior, profile.levels()[model.period()][k]);
        }
        if (model.episode() != null) {
            multiply(prior, model.episode().gains()[k]);
        }
        model.known().forEachTo(destination, (origin, demand) -> prior[origin] = 0);
        for (int origin : routes[k].unrouted()) {
            prior[origin] = 0;
        }
        if (!selfPairs) {
            prior[destination] = 0;
        }
    }

    private static void multiply(double[] prior, double[] factors) {
        for (int origin = 0; origin < prior.length; origin++) {
            prior[origin] *= factors[origin];
        }
    }

    /** The dispersions of the pairs to the k-th destination, or null if all are 1. */
    double @Nullable [] dispersions(int k, PairModel model) {
        if (model.episode() != null) {
            return model.episode().dispersions()[k];
        }
        return profile == null || profile.dispersions() == null ? null : profile.dispersions()[k];
    }

    /** The k-th destination's columns of A, totals included, as a row for each origin. A small network keeps them. */
    SparseRows columns(int k) {
        if (shape.rows() > LinkLoadDual.MAX_DENSE_ROWS) {
            return withTotals(routes[k]);
        }
        SparseRows[] known = columns;
        if (known == null) {
            known = Arrays.stream(routes).map(this::withTotals).toArray(SparseRows[]::new);
            columns = known;
        }
        return known[k];
    }

    private SparseRows withTotals(Routes own) {
        SparseRows paths = own.paths();
        SparseRows.Builder rows = new SparseRows.Builder();
        for (int origin = 0; origin < shape.nodes(); origin++) {
            for (int k = paths.starts()[origin]; k < paths.starts()[origin + 1]; k++) {
                rows.add(paths.columns()[k], paths.values()[k]);
            }
            rows.add(shape.ingressRow(origin), 1);
            rows.add(shape.egressRow(own.destination()), 1);
            rows.endRow();
        }
        return rows.build();
    }
}
