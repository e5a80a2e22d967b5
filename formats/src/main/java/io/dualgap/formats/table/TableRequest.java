package io.dualgap.formats.table;

import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.RowPlaces;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/** The files of a table, and how to read them. */
public record TableRequest(SparkSession spark, String name, List<InputFile> files, Layout layout, ReadOptions options) {

    public Configuration hadoop() {
        return spark.sparkContext().hadoopConfiguration();
    }

    /** The error for files of a kind that never has the layout's columns. */
    public InputException refusal(String kind) {
        return files.get(0).error(1, "expected the columns " + layout.description() + ", but this is " + kind);
    }

    public FilePart firstPart() {
        return new FilePart(files.get(0), hadoop(), options, RowPlaces.of(files), 0);
    }
}
