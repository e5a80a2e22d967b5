package io.dualgap.network;

import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.io.InputFile;
import io.dualgap.io.Table;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/** Tells a network file's format by its content, and reads it. */
final class GraphFiles {
    private static final Pattern GML_START = Pattern.compile("(?m)^\\h*+graph\\s*+\\[");

    private GraphFiles() {}

    static Topology read(SparkSession spark, String path, ReadOptions options) {
        Configuration hadoop = spark.sparkContext().hadoopConfiguration();
        List<InputFile> files = InputFile.matching(path, hadoop);
        InputFile file = files.get(0);
        String head = file.head(hadoop, 1 << 13);

        boolean graphMl = head.stripLeading().startsWith("<?xml") || head.contains("<graphml");
        if (!graphMl && !GML_START.matcher(head).find()) {
            return LinkTable.read(Table.read(spark, path, LinkTable.LAYOUT, options));
        }
        InputException.require(
                files.size() == 1, path + ": a GraphML or GML network is one file, but there are " + files.size());
        try (BufferedReader text = new BufferedReader(file.text(hadoop))) {
            return (graphMl ? GraphMlReader.read(file, text) : GmlReader.read(file, text))
                    .topology(options.nodeLabels());
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }
}
