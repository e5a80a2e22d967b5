package io.dualgap.network;

import io.dualgap.ReadOptions;
import io.dualgap.io.Column;
import io.dualgap.io.FileFormat;
import io.dualgap.io.Input;
import io.dualgap.io.InputFile;
import io.dualgap.methods.Internal;
import io.dualgap.methods.linalg.Entries;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import org.apache.spark.sql.SparkSession;

/** Reads a graph from a table, or from a GraphML or GML file. */
@Internal
public final class GraphFiles {
    private GraphFiles() {}

    /** A graph's nodes, and its adjacency matrix. */
    public record Weighted(List<String> nodes, Entries edges) {}

    static Topology read(SparkSession spark, String path, ReadOptions options) {
        Input input = Input.of(spark, path);
        return input.format() == FileFormat.GRAPHML || input.format() == FileFormat.GML
                ? document(input).topology(options.nodeLabels())
                : LinkTable.read(input.links(LinkTable.LAYOUT, options));
    }

    /** Reads GraphML or GML. An edge's weight is the first of these attributes that it has, or 1. */
    public static Weighted weighted(Input input, Column weight) {
        return document(input).weighted(weight.names());
    }

    private static GraphDocument document(Input input) {
        InputFile file = input.only();
        try (BufferedReader text = new BufferedReader(file.text(input.hadoop()))) {
            return input.format() == FileFormat.GRAPHML ? GraphMlReader.read(file, text) : GmlReader.read(file, text);
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }
}
