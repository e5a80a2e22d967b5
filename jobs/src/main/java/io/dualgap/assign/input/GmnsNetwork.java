package io.dualgap.assign.input;

import io.dualgap.ReadOptions;
import io.dualgap.formats.Input;
import io.dualgap.formats.file.PathAliases;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.Table;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import io.dualgap.traffic.graph.GraphBuilder;
import io.dualgap.traffic.graph.Topology;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/**
 * A network in the General Modeling Network Specification: a table of links, with node.csv and config.csv beside it.
 * Times are in minutes. The columns {@code vdf_}, which DTALite and its kin add, are read too.
 */
final class GmnsNetwork {
    /** What the way back of an undirected link adds to its id. */
    static final String REVERSE = "_reverse";

    private static final Column SPEED = Column.of("freespeed");
    private static final Column VDF_TIME = Column.of("vdffftt", "vdffftt1");
    private static final Column LENGTH = Column.of("length");
    private static final Column NODE = Column.of("nodeid");
    private static final double MINUTES_IN_HOUR = 60;

    private final SparkSession spark;
    private final String folder;
    private final ReadOptions options;
    private final GraphBuilder graph = new GraphBuilder();
    private final List<Road> roads = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();
    private boolean timedBySpeed;

    private record Node(String id, boolean centroid) {}

    GmnsNetwork(SparkSession spark, String links, ReadOptions options) {
        String location = PathAliases.locationOf(links, hadoop(spark));
        this.spark = spark;
        this.folder = location.substring(0, location.lastIndexOf('/') + 1);
        this.options = options;
    }

    private static Configuration hadoop(SparkSession spark) {
        return spark.sparkContext().hadoopConfiguration();
    }

    /** The table of links, if the path is a folder that has both it and the nodes. */
    static Optional<String> linksIn(SparkSession spark, String path) {
        String folder = PathAliases.locationOf(path, hadoop(spark)).replaceFirst("/*$", "/");
        return Optional.of(folder + "link.csv")
                .filter(links -> !path.contains("#")
                        && Input.exists(links, hadoop(spark))
                        && Input.exists(folder + "node.csv", hadoop(spark)));
    }

    /** Whether a table on its own has GMNS links. One that states its times is an ordinary table. */
    static boolean describes(Header header) {
        return header.has(Column.of("fromnodeid"))
                && (header.has(SPEED) || header.has(VDF_TIME))
                && !header.has(RoadLinks.STATED_TIME);
    }

    private Optional<String> beside(String name) {
        return Optional.of(folder + name).filter(path -> Input.exists(path, hadoop(spark)));
    }

    RoadLinks read(Table table, List<UserClass> classes) {
        GmnsUnits units = beside("config.csv")
                .map(path -> GmnsUnits.read(Input.table(spark, path, GmnsUnits.LAYOUT, options)))
                .orElse(GmnsUnits.UNSTATED);
        RoadColumns columns = new RoadColumns(classes, true);
        table.forEachPart(cursor -> addLinks(cursor, columns, units.minutes().orElse(MINUTES_IN_HOUR)));
        warnings.addAll(columns.warnings(table.name()));
        if (timedBySpeed && units.minutes().isEmpty()) {
            warnings.add(
                    table.name() + ": no config.csv states long_length and speed, so free_speed is read as units of"
                            + " length an hour");
        }
        Optional<String> nodes = beside("node.csv");
        Optional<Table> nodeTable = nodes.map(path -> Input.table(spark, path, Layout.requiring(NODE), options));
        Map<String, String> zones = nodeTable.map(this::centroids).orElse(Map.of());
        Topology topology = graph.build(table.name());
        if (zones.entrySet().stream().anyMatch(zone -> !zone.getKey().equals(zone.getValue()))) {
            warnings.add(nodes.orElseThrow() + ": trips and totals go by its zone_id, not by node_id");
        }
        return new RoadLinks(
                topology,
                roads,
                table.places(),
                zones.isEmpty() ? topology.nodes() : zoneIds(topology.nodes(), zones),
                nodeTable.filter(own -> own.header().has(Column.of("xcoord"))).flatMap(own -> nodes),
                beside("movement.csv"),
                units.crs(),
                "min",
                warnings);
    }

    private void addLinks(Cursor cursor, RoadColumns columns, double minutes) {
        int link = cursor.find(Column.LINK);
        int src = cursor.find(Column.SRC);
        int dst = cursor.find(Column.DST);
        int directed = cursor.find(Column.of("directed"));
        if (link == Header.ABSENT) {
            throw cursor.error("GMNS links need a column link_id");
        }
        Supplier<Road> details = columns.bind(cursor);
        DoubleSupplier time = time(cursor, minutes);
        DoubleSupplier capacity = capacity(cursor);
        while (cursor.next()) {
            Road road = details.get();
            double own = road.admitsAny() ? time.getAsDouble() : Double.POSITIVE_INFINITY;
            for (int way = 0; way < (isDirected(cursor, directed) ? 1 : 2); way++) {
                String id = cursor.id(link) + (way == 0 ? "" : REVERSE);
                if (graph.hasLink(id)) {
                    throw cursor.error("link " + Quoted.text(id) + " is listed twice");
                }
                graph.addLink(
                        id,
                        cursor.id(way == 0 ? src : dst),
                        cursor.id(way == 0 ? dst : src),
                        own,
                        capacity.getAsDouble());
                roads.add(road);
            }
        }
    }

    private static boolean isDirected(Cursor row, int column) {
        return switch (row.text(column).toLowerCase(Locale.ROOT)) {
            case "", "1", "1.0", "true", "t", "yes" -> true;
            case "0", "0.0", "false", "f", "no" -> false;
            default -> throw row.error(Quoted.text(row.text(column)) + " in column directed is neither true nor false");
        };
    }

    private DoubleSupplier time(Cursor row, double minutes) {
        int stated = row.header().has(RoadLinks.STATED_TIME) ? row.find(RoadLinks.STATED_TIME) : row.find(VDF_TIME);
        int length = row.find(LENGTH);
        int speed = row.find(SPEED);
        return () -> {
            if (has(row, stated)) {
                return row.nonNegativeOrInfinite(stated);
            } else if (!has(row, length) || !has(row, speed) || row.nonNegative(speed) == 0) {
                throw row.error("a link needs a length and a free_speed above 0, or a free_flow_time");
            }
            timedBySpeed = true;
            return minutes * row.nonNegative(length) / row.nonNegative(speed);
        };
    }

    /** GMNS gives that of one lane. */
    private static DoubleSupplier capacity(Cursor row) {
        int whole = row.find(Column.of("vdfcap", "vdfcap1"));
        int ofLane = row.find(Column.of("capacity"));
        int lanes = row.find(Column.of("lanes"));
        return () -> {
            if (has(row, whole)) {
                return row.nonNegative(whole);
            }
            return has(row, ofLane)
                    ? row.nonNegative(ofLane) * (has(row, lanes) ? row.nonNegative(lanes) : 1)
                    : Double.NaN;
        };
    }

    private static boolean has(Cursor row, int column) {
        return !Cursor.isMissing(row.text(column));
    }

    /**
     * The zone of each node at which one starts and ends its trips: its only node, or its only one of the type
     * centroid, or else the one with its own id. No route passes through a node of that type.
     */
    private Map<String, String> centroids(Table table) {
        Map<String, List<Node>> members = new HashMap<>();
        table.forEachPart(cursor -> {
            int id = cursor.find(NODE);
            int zone = cursor.find(Column.of("zoneid"));
            int type = cursor.find(Column.of("nodetype"));
            while (cursor.next()) {
                Node node = new Node(cursor.id(id), cursor.text(type).equalsIgnoreCase("centroid"));
                if (node.centroid) {
                    graph.forbidTransit(node.id);
                }
                if (has(cursor, zone) || node.centroid) {
                    // pandas writes a column of whole numbers that has gaps with a decimal.
                    String name = has(cursor, zone) ? cursor.text(zone).replaceFirst("^(\\d+)\\.0$", "$1") : node.id;
                    members.computeIfAbsent(name, key -> new ArrayList<>()).add(node);
                }
            }
        });
        Map<String, String> zones = new HashMap<>();
        members.forEach((zone, all) -> {
            List<Node> typed = all.stream().filter(Node::centroid).toList();
            List<Node> candidates = typed.isEmpty() ? all : typed;
            candidates.stream()
                    .filter(node -> candidates.size() == 1 || node.id.equals(zone))
                    .forEach(node -> zones.put(node.id, zone));
        });
        return zones;
    }

    /** A node that is no zone's gets a name that no cell can have, as cells are trimmed. */
    private static Ids zoneIds(Ids nodes, Map<String, String> zones) {
        return Ids.of(IntStream.range(0, nodes.size())
                .mapToObj(node -> zones.getOrDefault(nodes.name(node), " node " + nodes.name(node)))
                .toList());
    }
}
