package io.dualgap.assign;

import io.dualgap.InputException;
import io.dualgap.formats.Input;
import io.dualgap.formats.file.RowPlaces;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.Table;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.network.LinkTable;
import io.dualgap.partitioning.checkpoint.Fingerprint;
import io.dualgap.report.Drawing;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import io.dualgap.traffic.equilibrium.Bpr;
import io.dualgap.traffic.equilibrium.Logit;
import io.dualgap.traffic.equilibrium.RouteChoice;
import io.dualgap.traffic.graph.Graph;
import io.dualgap.traffic.graph.Topology;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;

/** Roads as the user gave them. Solvers see only the open ones: a link of infinite time is closed. */
final class RoadNetwork {
    private static final Column TIME = Column.of("freeflowtime", "time", "fft", "t0", "traveltime", "cost", "weight");
    private static final Column X = Column.of("x", "lon", "longitude", "easting");
    private static final Column Y = Column.of("y", "lat", "latitude", "northing");

    final Topology topology;
    final Graph all;
    final int[] open;
    final Graph graph;
    final Bpr costs;
    final List<String> warnings;
    final Optional<Drawing> map;
    private final List<Road> roads = new ArrayList<>();
    private final RowPlaces places;

    private record Road(double b, double power, double charge, double level, boolean nested, long place) {}

    /** With {@code hard} capacities, a link that has none is closed too, and no cost rises. */
    RoadNetwork(SparkSession spark, RoadInput request, boolean hard) {
        Table table = Input.of(spark, request.links()).links(LinkTable.LAYOUT, request.options());
        InputException.require(
                table.header().has(TIME),
                table.places().first() + ": roads need a column free_flow_time, but there are only " + table.header());
        this.places = table.places();
        this.topology = LinkTable.read(table, TIME, cursor -> {
            int time = cursor.find(TIME);
            DoubleSupplier b = optional(cursor, Column.of("b", "alpha"), 0.15);
            DoubleSupplier power = optional(cursor, Column.of("power", "beta"), 4);
            DoubleSupplier toll = optional(cursor, Column.of("toll"), 0);
            DoubleSupplier length = optional(cursor, Column.of("length", "distance"), 0);
            DoubleSupplier level = optional(cursor, Column.of("level"), 1);
            DoubleSupplier nested = optional(cursor, Column.of("nested"), 0);
            return () -> {
                cursor.id(time);
                roads.add(new Road(
                        b.getAsDouble(),
                        power.getAsDouble(),
                        request.tollWeight() * toll.getAsDouble() + request.distanceWeight() * length.getAsDouble(),
                        level.getAsDouble(),
                        nested.getAsDouble() > 0,
                        cursor.place()));
            };
        });
        Graph whole = topology.graph().orElseThrow();
        this.all = whole;
        this.warnings = Stream.concat(
                        topology.warnings().stream(), table.checkDeclared("NUMBER OF LINKS", whole::links).stream())
                .toList();
        this.open = Vectors.where(
                whole.links(),
                link -> Double.isFinite(whole.weights()[link]) && !(hard && whole.capacities()[link] == 0));
        InputException.require(open.length > 0, table.name() + ": every link is closed");
        this.graph = new Graph(
                ofOpen(whole.tails()),
                ofOpen(whole.heads()),
                Vectors.select(whole.weights(), open),
                Vectors.select(whole.capacities(), open),
                whole.transit());
        this.costs = costs(hard);
        // The coordinates are read now, so that a flaw in them does not waste a solve.
        this.map = request.nodes()
                .map(path -> Input.table(spark, path, Layout.requiring(Column.NODE, X, Y), request.options()))
                .map(nodes -> new Drawing(topology, whole, positions(nodes, topology.nodes())));
    }

    /** Reads the current row's number in a column, or the usual one if it has none. */
    private static DoubleSupplier optional(Cursor cursor, Column column, double usual) {
        int index = cursor.find(column);
        return () -> cursor.text(index).isEmpty() ? usual : cursor.nonNegative(index);
    }

    private static double[][] positions(Table table, Ids nodes) {
        double[] xs = Vectors.filled(nodes.size(), Double.NaN);
        double[] ys = new double[nodes.size()];
        table.forEachPart(cursor -> {
            int id = cursor.find(Column.NODE);
            int x = cursor.find(X);
            int y = cursor.find(Y);
            while (cursor.next()) {
                int node = nodes.find(cursor.id(id));
                if (node != Ids.ABSENT) {
                    xs[node] = cursor.number(x);
                    ys[node] = cursor.number(y);
                }
            }
        });
        for (int node = 0; node < xs.length; node++) {
            if (Double.isNaN(xs[node])) {
                throw new InputException(
                        table.name() + ": node " + Quoted.text(nodes.name(node)) + " has no coordinates");
            }
        }
        return new double[][] {xs, ys};
    }

    private int[] ofOpen(int[] byLink) {
        return Arrays.stream(open).map(link -> byLink[link]).toArray();
    }

    private Bpr costs(boolean hard) {
        int count = open.length;
        Bpr bpr = new Bpr(new double[count], new double[count], new double[count], new double[count]);
        for (int k = 0; k < count; k++) {
            Road road = roads.get(open[k]);
            double capacity = graph.capacities()[k];
            double rise = hard || Double.isNaN(capacity) ? 0 : graph.weights()[k] * road.b;
            if (capacity == 0 && rise > 0 && road.power > 0) {
                throw places.error(
                        road.place,
                        "the capacity is 0, so any flow takes for ever; give the time as inf to close a link");
            }
            bpr.base()[k] = graph.weights()[k] + road.charge + (road.power == 0 ? rise : 0);
            bpr.rise()[k] = road.power == 0 ? 0 : rise;
            bpr.capacity()[k] = Double.isNaN(capacity) ? Double.POSITIVE_INFINITY : capacity;
            bpr.power()[k] = road.power;
        }
        return bpr;
    }

    /** Checks that there is a γ for every level that links have or lead to. With none, routes are the cheapest. */
    RouteChoice choice(double[] gammas, int longest) {
        int[] levels = new int[open.length];
        boolean[] nested = new boolean[open.length];
        for (int k = 0; k < open.length; k++) {
            Road road = roads.get(open[k]);
            if (road.level < 1
                    || road.level % 1 != 0
                    || road.level + (road.nested ? 1 : 0) > Math.max(1, gammas.length)) {
                throw places.error(
                        road.place,
                        "levels count from 1, and need --model logit with a --gamma for each, as in --gamma 2,1");
            }
            levels[k] = (int) road.level - 1;
            nested[k] = road.nested;
        }
        return gammas.length == 0 ? RouteChoice.CHEAPEST : new Logit(gammas, levels, nested, longest);
    }

    List<String> openNames() {
        return Arrays.stream(open).mapToObj(topology.links()::name).toList();
    }

    /** Shards pay once a pass takes well over a round's own cost. */
    int usefulShards(JavaSparkContext spark, double sweeps) {
        return sweeps * graph.nodes() * graph.links() < 2e7 ? 1 : spark.defaultParallelism();
    }

    Fingerprint fingerprint() {
        Fingerprint fingerprint = new Fingerprint()
                .addNames(topology.nodes().names())
                .addNumbers(costs.base())
                .addNumbers(costs.rise())
                .addNumbers(costs.capacity())
                .addNumbers(costs.power());
        for (int link : open) {
            Road road = roads.get(link);
            fingerprint
                    .add(all.tails()[link])
                    .add(all.heads()[link])
                    .addNumber(road.level)
                    .add((road.nested ? 2 : 0) + (all.transit()[all.tails()[link]] ? 1 : 0));
        }
        return fingerprint;
    }
}
