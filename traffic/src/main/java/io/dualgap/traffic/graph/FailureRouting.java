package io.dualgap.traffic.graph;

import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.shard.Batches;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Routes a shard's demands around failed links. Only the destinations whose routes use one are routed again. One
 * instance serves one thread.
 */
public final class FailureRouting {
    /** Loads this close, relatively, are equal. */
    public static final double ROUNDING = 1e-11;

    private final RoutingShape shape;
    private final ShortestPaths paths;
    private final List<Destination> destinations = new ArrayList<>();
    private final double[][] intact;

    /**
     * One state of the network.
     *
     * @param name the links whose failure sets it apart
     */
    public record Case(String name, int[] failed) implements Serializable {}

    /** One destination's routes, the links that they use, and its demands at each time that has any. */
    private record Destination(Routes routes, BitSet links, List<Demands> demands) {}

    public FailureRouting(Graph graph, Routes[] routes, Iterator<Demands> columns, int slots) {
        this.shape = new RoutingShape(graph.nodes(), graph.links());
        this.paths = new ShortestPaths(graph);
        this.intact = new double[slots][shape.rows() + 1];
        for (Routes own : routes) {
            double[] reach = new double[shape.links()];
            own.carry(Vectors.filled(shape.nodes(), 1), reach);
            BitSet links = new BitSet();
            // An idle link of no weight may close a loop, whose other links are used once it is down.
            IntStream.range(0, reach.length)
                    .filter(link -> reach[link] > 0 || graph.weights()[link] == 0)
                    .forEach(links::set);
            destinations.add(new Destination(own, links, new ArrayList<>()));
        }
        columns.forEachRemaining(column -> {
            Destination own = destinations.get(column.destination() - routes[0].destination());
            own.demands().add(column);
            shape.addLoads(own.routes(), column.byOrigin().clone(), intact[column.slot()]);
        });
    }

    /** The load on every row, then the traffic cut off, for each case and slot, numbered case · slots + slot. */
    public Iterator<SlotLoads> through(List<Case> cases) {
        return Batches.flatMap(IntStream.range(0, cases.size()).iterator(), k -> {
            double[][] loads = loadsWithout(cases.get(k).failed());
            return IntStream.range(0, loads.length)
                    .mapToObj(slot -> new SlotLoads(k * loads.length + slot, loads[slot]))
                    .toList();
        });
    }

    private double[][] loadsWithout(int[] failed) {
        double[][] loads = Arrays.stream(intact).map(double[]::clone).toArray(double[][]::new);
        for (Destination own : destinations) {
            if (Arrays.stream(failed).anyMatch(own.links()::get)) {
                Routes detour = paths.routesAvoiding(own.routes().destination(), failed);
                own.demands().forEach(column -> move(column, own.routes(), detour, loads[column.slot()]));
            }
        }
        // What is left where all the traffic was taken off is rounding.
        for (int slot = 0; slot < loads.length; slot++) {
            for (int row = 0; row < shape.rows(); row++) {
                loads[slot][row] = loads[slot][row] > ROUNDING * intact[slot][row] ? loads[slot][row] : 0;
            }
        }
        return loads;
    }

    private void move(Demands column, Routes from, Routes to, double[] loads) {
        shape.addLoads(from, Vectors.times(-1, column.byOrigin()), loads);
        double[] carried = column.byOrigin().clone();
        for (int origin : to.unrouted()) {
            loads[shape.rows()] += carried[origin];
            carried[origin] = 0;
        }
        shape.addLoads(to, carried, loads);
    }
}
