package io.dualgap.assign.input;

import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.formats.Input;
import io.dualgap.formats.file.RowPlaces;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Table;
import io.dualgap.formats.table.TwoWayTable;
import io.dualgap.network.LinkTable;
import io.dualgap.text.Ids;
import io.dualgap.traffic.graph.Topology;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.spark.sql.SparkSession;

/**
 * The links of a road network, as they were read.
 *
 * @param roads by link
 * @param zones what trips call each node
 * @param nodes the table of coordinates that came with the links
 * @param movements the table of turns that did
 * @param timeUnit that of the links' times, or "" if they state none
 * @param crs the coordinates' reference system, or ""
 */
public record RoadLinks(
        Topology topology,
        List<Road> roads,
        RowPlaces places,
        Ids zones,
        Optional<String> nodes,
        Optional<String> movements,
        String crs,
        String timeUnit,
        List<String> warnings) {
    /** The names of a time that no other column could be taken for. */
    static final Column STATED_TIME = Column.of("freeflowtime", "time", "fft", "t0", "traveltime");

    private static final Column TIME = Column.of("freeflowtime", "time", "fft", "t0", "traveltime", "cost", "weight");

    /** Reads a table, a TNTP file, or a GMNS network from its folder or its table of links. */
    public static RoadLinks read(SparkSession spark, Source source, List<UserClass> classes, ReadOptions options) {
        if (source.rows().isPresent()) {
            return read(TwoWayTable.ifUndirected(source.open(spark, LinkTable.LAYOUT, options), false), classes);
        }
        Optional<String> inFolder = GmnsNetwork.linksIn(spark, source.name());
        String path = inFolder.orElse(source.name());
        Table table = Input.of(spark, path).links(LinkTable.LAYOUT, options);
        return inFolder.isPresent() || GmnsNetwork.describes(table.header())
                ? new GmnsNetwork(spark, path, options).read(table, classes)
                : read(table, classes);
    }

    private static RoadLinks read(Table table, List<UserClass> classes) {
        InputException.require(
                table.header().has(TIME),
                table.places().first() + ": roads need a column free_flow_time, but there are only " + table.header());
        RoadColumns columns = new RoadColumns(classes, false);
        List<Road> roads = new ArrayList<>();
        List<String> units = new ArrayList<>();
        Topology topology = LinkTable.read(table, TIME, cursor -> {
            int time = cursor.find(TIME);
            units.add(cursor.unit(time));
            Supplier<Road> road = columns.bind(cursor);
            return () -> {
                cursor.id(time);
                roads.add(road.get());
            };
        });
        List<String> warnings = new ArrayList<>(topology.warnings());
        warnings.addAll(table.checkDeclared("NUMBER OF LINKS", roads::size));
        warnings.addAll(table.checkNotedUnit(TIME));
        warnings.addAll(columns.warnings(table.name()));
        return new RoadLinks(
                topology,
                roads,
                table.places(),
                topology.nodes(),
                Optional.empty(),
                Optional.empty(),
                "",
                units.get(0),
                warnings);
    }
}
