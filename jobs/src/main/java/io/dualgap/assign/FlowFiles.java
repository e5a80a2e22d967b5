package io.dualgap.assign;

import io.dualgap.Format;
import io.dualgap.InputException;
import io.dualgap.formats.Input;
import io.dualgap.formats.output.Draft;
import io.dualgap.formats.output.DriverTable;
import io.dualgap.formats.output.OutputTable;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.Table;
import io.dualgap.methods.linalg.Largest;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.report.Drawing;
import io.dualgap.report.Html;
import io.dualgap.report.Section;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import io.dualgap.traffic.graph.Graph;
import io.dualgap.traffic.graph.Topology;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;

/** Writes link flows: as a table, as TNTP, and for the report. */
final class FlowFiles {
    private static final Column X = Column.of("x", "lon", "longitude", "easting");
    private static final Column Y = Column.of("y", "lat", "latitude", "northing");
    private static final int BUSIEST = 15;

    private final SparkSession spark;
    private final RoadNetwork network;
    private final Optional<Drawing> map;

    /** Reads the coordinates now, so that a flaw in them does not waste a solve. */
    FlowFiles(SparkSession spark, RoadNetwork network, RoadInput request) {
        this.spark = spark;
        this.network = network;
        this.map = request.nodes()
                .map(path -> Input.table(spark, path, Layout.requiring(Column.NODE, X, Y), request.options()))
                .map(table -> new Drawing(network.topology, network.all, positions(table, network.topology.nodes())));
    }

    private static double[][] positions(Table table, Ids nodes) {
        double[][] positions = {Vectors.filled(nodes.size(), Double.NaN), new double[nodes.size()]};
        table.forEachPart(cursor -> {
            int[] columns = Stream.of(Column.NODE, X, Y).mapToInt(cursor::find).toArray();
            while (cursor.next()) {
                int node = nodes.find(cursor.id(columns[0]));
                if (node != Ids.ABSENT) {
                    positions[0][node] = cursor.number(columns[1]);
                    positions[1][node] = cursor.number(columns[2]);
                }
            }
        });
        IntStream.range(0, nodes.size())
                .filter(node -> Double.isNaN(positions[0][node]))
                .findFirst()
                .ifPresent(node -> {
                    throw new InputException(
                            table.name() + ": node " + Quoted.text(nodes.name(node)) + " has no coordinates");
                });
        return positions;
    }

    /** The vectors are by open link. {@code more} has any further columns. */
    List<Section> write(Draft draft, Format format, double[] openFlows, double[] openCosts, Map<String, double[]> more)
            throws IOException {
        Topology topology = network.topology;
        Graph all = network.all;
        double[] flows = Vectors.scatter(openFlows, network.open, new double[all.links()]);
        double[] costs =
                Vectors.scatter(openCosts, network.open, Vectors.filled(all.links(), Double.POSITIVE_INFINITY));
        double[][] extras = more.values().stream()
                .map(column -> Vectors.scatter(column, network.open, new double[all.links()]))
                .toArray(double[][]::new);
        String[] columns = Stream.concat(
                        Stream.of("link", "src", "dst", "flow#", "cost#"),
                        more.keySet().stream().map(name -> name + "#"))
                .toArray(String[]::new);
        DriverTable table = new DriverTable(
                spark,
                OutputTable.schema(columns),
                all.links(),
                link -> RowFactory.create(Stream.<Object>concat(
                                Stream.of(
                                        topology.links().name(link),
                                        topology.nodes().name(all.tails()[link]),
                                        topology.nodes().name(all.heads()[link]),
                                        flows[link],
                                        costs[link]),
                                Arrays.stream(extras).map(column -> column[link]))
                        .toArray()));
        table.writeTo(draft, "flows", format);
        if (format != Format.NONE && topology.nodes().names().stream().allMatch(name -> name.matches("\\d+"))) {
            draft.text(
                    "flows.tntp",
                    IntStream.range(0, all.links())
                            .mapToObj(table.row()::apply)
                            .map(row -> row.get(1) + "\t" + row.get(2) + "\t" + row.get(3) + "\t" + row.get(4) + "\n")
                            .collect(Collectors.joining("", "From\tTo\tVolume\tCost\n", "")));
        }
        List<Section> sections = new ArrayList<>();
        map.ifPresent(drawing -> sections.add(new Section(
                "Flow map", "Each link's flow; traffic keeps right." + drawing.caveat(), drawing.toHtml(flows, ""))));
        List<Row> busiest =
                IntStream.range(0, all.links()).boxed().collect(Largest.of(BUSIEST, link -> flows[link])).stream()
                        .map(table.row()::apply)
                        .toList();
        sections.add(new Section(
                "Busiest links",
                "In the units of the trips.",
                Html.table(List.of(table.schema().fieldNames()), busiest)));
        return sections;
    }
}
