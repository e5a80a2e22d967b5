package io.dualgap.network;

import io.dualgap.ReadOptions;
import io.dualgap.formats.FileFormat;
import io.dualgap.formats.Input;
import io.dualgap.formats.edges.GraphDocument;
import io.dualgap.formats.table.Column;
import io.dualgap.methods.Internal;
import io.dualgap.methods.linalg.Entries;
import io.dualgap.text.Ids;
import io.dualgap.traffic.graph.GraphBuilder;
import io.dualgap.traffic.graph.Topology;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/** Reads a graph from a table, or from a GraphML or GML file. */
@Internal
public final class GraphFiles {
    private static final List<String> CAPACITY_NAMES = Stream.concat(
                    LinkTable.CAPACITY.names().stream(), Stream.of("linkspeedraw"))
            .toList();

    private GraphFiles() {}

    /** A graph's nodes, and its adjacency matrix. */
    public record Weighted(List<String> nodes, Entries edges) {}

    static Topology read(SparkSession spark, String path, ReadOptions options) {
        Input input = Input.of(spark, path);
        return input.format() == FileFormat.GRAPHML || input.format() == FileFormat.GML
                ? topology(input, options.nodeLabels())
                : LinkTable.read(input.links(LinkTable.LAYOUT, options));
    }

    /** Reads GraphML or GML. An edge's weight is the first of these attributes that it has, or 1. */
    public static Weighted weighted(Input input, Column weight) {
        GraphDocument document = document(input);
        Ids ids = Ids.of(document.ids());
        Map<String, String> names = ids.names().stream().collect(Collectors.toMap(id -> id, id -> id));
        Entries matrix = new Entries();
        for (GraphDocument.Element edge : document.edges()) {
            int source = ids.find(document.end(edge, "source", names));
            int target = ids.find(document.end(edge, "target", names));
            double value = document.number(edge, weight.names(), 1);
            matrix.add(source, target, value);
            matrix.add(target, source, document.isDirected(edge) || source == target ? 0 : value);
        }
        return new Weighted(ids.names(), matrix);
    }

    private static Topology topology(Input input, boolean byLabel) {
        GraphDocument document = document(input);
        Map<String, String> names = document.distinctNames(byLabel);
        GraphBuilder graph = new GraphBuilder();
        names.values().forEach(graph::addNode);
        for (GraphDocument.Element edge : document.edges()) {
            String source = document.end(edge, "source", names);
            String target = document.end(edge, "target", names);
            double weight = document.number(edge, LinkTable.WEIGHT.names(), 1);
            double capacity = document.number(edge, CAPACITY_NAMES, Double.NaN);
            graph.addLink(source, target, weight, capacity);
            if (!document.isDirected(edge)) {
                graph.addLink(target, source, weight, capacity);
            }
        }
        return graph.build(input.only().name());
    }

    private static GraphDocument document(Input input) {
        return GraphDocument.read(input.only(), input.hadoop(), input.format() == FileFormat.GRAPHML);
    }
}
