package io.dualgap.network;

import io.dualgap.ReadOptions;
import io.dualgap.formats.Input;
import io.dualgap.formats.table.Table;
import io.dualgap.formats.table.TwoWayTable;
import io.dualgap.formats.time.Timeline;
import io.dualgap.methods.Internal;
import io.dualgap.text.RateUnit;
import io.dualgap.traffic.graph.Topology;
import java.util.List;
import java.util.Optional;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Nodes, links, and the route of every pair of nodes: by shortest paths, or by an explicit routing table. */
public abstract sealed class Network permits GraphNetwork, TableNetwork {
    private final SparkSession spark;
    private final Topology topology;

    Network(SparkSession spark, Topology topology) {
        this.spark = spark;
        this.topology = topology;
    }

    /**
     * Reads a table {@code [link],src,dst,[weight],[capacity]}, a GraphML, GML or TNTP file, or a router's IS-IS or
     * OSPF database. Traffic follows shortest paths, split evenly at each hop.
     */
    public static Network read(SparkSession spark, String path) {
        return read(spark, path, ReadOptions.defaults());
    }

    public static Network read(SparkSession spark, String path, ReadOptions options) {
        return of(spark, GraphFiles.read(spark, path, options));
    }

    /** As {@link #read}, from rows {@code [link],src,dst,[weight],[capacity]}. */
    public static Network of(Dataset<Row> links) {
        return of(
                links.sparkSession(),
                LinkTable.read(TwoWayTable.ifUndirected(Table.of(links, "the links", LinkTable.LAYOUT), false)));
    }

    @Internal
    public static Network of(SparkSession spark, Topology topology) {
        return new GraphNetwork(spark, topology, Optional.empty());
    }

    /** Reads a table {@code link,src,dst,[fraction]}: the share of each pair's traffic on each link. */
    public static Network readRouting(SparkSession spark, String path) {
        return readRouting(spark, path, ReadOptions.defaults());
    }

    public static Network readRouting(SparkSession spark, String path, ReadOptions options) {
        return TableNetwork.of(Input.table(spark, path, TableNetwork.LAYOUT, options));
    }

    /** As {@link #readRouting}, from rows {@code link,src,dst,[fraction]}. */
    public static Network ofRouting(Dataset<Row> routing) {
        return TableNetwork.of(Table.of(routing, "the routing", TableNetwork.LAYOUT));
    }

    /**
     * With a table {@code time,link,[state],[weight]}: from that time on the link is {@code down} or {@code up}, or has
     * that weight. Each slot of a series is then routed as the network stands at its start.
     */
    public final Network withChanges(String path, ReadOptions options) {
        return withChanges(Input.table(spark, path, ChangeTable.LAYOUT, options));
    }

    /** As {@link #withChanges(String, ReadOptions)}, from rows. */
    public final Network withChanges(Dataset<Row> rows, ReadOptions options) {
        return withChanges(Table.of(rows, "the changes", ChangeTable.LAYOUT, options));
    }

    private Network withChanges(Table table) {
        return new GraphNetwork(spark, topology, Optional.of(new ChangeTable(table, topology)));
    }

    Optional<ChangeTable> changes() {
        return Optional.empty();
    }

    @Internal
    public final boolean hasChanges() {
        return changes().isPresent();
    }

    @Internal
    public final DeclaredChanges changesOver(Timeline series) {
        return changes().map(table -> table.over(series)).orElse(DeclaredChanges.NONE);
    }

    /** The node ids, in order of first appearance. */
    public final List<String> nodes() {
        return topology.nodes().names();
    }

    /** The link ids, in order of first appearance. */
    public final List<String> links() {
        return topology.links().names();
    }

    @Internal
    public final SparkSession spark() {
        return spark;
    }

    @Internal
    public final JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(spark.sparkContext());
    }

    @Internal
    public final Topology topology() {
        return topology;
    }

    /** With its capacities in the unit of the traffic, if both state one. */
    @Internal
    public final Network in(Optional<RateUnit> traffic) {
        return topology.capacityUnit().isEmpty() ? this : new GraphNetwork(spark, topology.in(traffic), changes());
    }

    /** Enough shards to use every core and to keep each one small, but none too small to be worth a task. */
    @Internal
    public final int usefulShards() {
        long pairs = topology.pairs();
        long worthwhile = Math.min(context().defaultParallelism(), pairs / 50_000);
        return (int) Math.max(1, worthwhile * Math.ceil(pairs / (Math.max(1, worthwhile) * 25e6)));
    }

    /** The same for shards that stay for many rounds. In one process, smaller ones would only make more to sum. */
    @Internal
    public final int lastingShards() {
        return context().isLocal() ? Math.min(usefulShards(), 4 * context().defaultParallelism()) : usefulShards();
    }

    /** About what all the routes take in memory. */
    @Internal
    public abstract double routeBytes(boolean compact);

    /** Cuts the destinations into at most this many shards of about equal work. */
    @Internal
    public final Routing routing(int shards) {
        return routing(shards, false);
    }

    /** {@code compact} trades some speed for memory, where the routes have such a form. It changes no result. */
    @Internal
    public abstract Routing routing(int shards, boolean compact);
}
