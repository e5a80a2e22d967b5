package io.dualgap.formats.output;

import io.dualgap.Format;
import io.dualgap.partitioning.HadoopFiles;
import io.dualgap.partitioning.Shared;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.List;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.SerializableConfiguration;

/** A result being written, in a hidden folder that {@link ResultFolder} publishes once it is whole. */
public final class Draft {
    private final JavaSparkContext spark;
    private final FileSystem fs;
    private final Path folder;

    Draft(JavaSparkContext spark, FileSystem fs, Path folder) {
        this.spark = spark;
        this.fs = fs;
        this.folder = folder;
    }

    public Draft folder(String name) {
        return new Draft(spark, fs, new Path(folder, name));
    }

    /** Where a file of the draft can be read back until it is published. */
    public String path(String name) {
        return new Path(folder, name).toString();
    }

    public void text(String name, String content) throws IOException {
        try (OutputStream output = fs.create(new Path(folder, name))) {
            output.write(content.getBytes(StandardCharsets.UTF_8));
        }
    }

    /** Writes rows from the driver as {@code name.csv}. */
    public void csv(String name, List<String> columns, Iterator<Row> rows) throws IOException {
        try (CsvWriter csv = new CsvWriter(fs.create(new Path(folder, name + ".csv")))) {
            csv.write(RowFactory.create(columns.toArray()));
            while (rows.hasNext()) {
                csv.write(rows.next());
            }
        }
    }

    public void csv(String name, StructType schema, List<Row> rows) throws IOException {
        csv(name, List.of(schema.fieldNames()), rows.iterator());
    }

    /** Writes a distributed table as {@code name.csv} or {@code name.parquet}. */
    public void table(String name, OutputTable table, Format format) throws IOException {
        if (format == Format.CSV) {
            joined(name + ".csv", List.of(table.schema().fieldNames()), table.rows());
        } else if (format == Format.PARQUET) {
            table.toDataset().write().parquet(new Path(folder, name + ".parquet").toString());
        }
    }

    /** Writes one text file: tasks write the parts, and the driver streams them together under the header, if any. */
    public void joined(String name, List<String> header, JavaRDD<Row> rows) throws IOException {
        Path partsFolder = new Path(folder, name + ".parts");
        List<URI> parts = writeParts(rows, partsFolder.toUri());
        OutputStream output = fs.create(new Path(folder, name));
        try (CsvWriter csv = new CsvWriter(output)) {
            if (!header.isEmpty()) {
                csv.write(RowFactory.create(header.toArray()));
                csv.flush();
            }
            for (URI part : parts) {
                try (InputStream input = fs.open(new Path(part))) {
                    input.transferTo(output);
                }
                fs.delete(new Path(part), false);
            }
        }
        fs.delete(partsFolder, true);
    }

    /** Each attempt writes its own file, so a retried or speculated task cannot spoil another's. */
    private List<URI> writeParts(JavaRDD<Row> rows, URI partsFolder) {
        try (Shared<SerializableConfiguration> hadoop = HadoopFiles.share(spark)) {
            return rows.mapPartitions(part -> {
                        Path path = new Path(
                                new Path(partsFolder),
                                "attempt-" + TaskContext.get().taskAttemptId());
                        FileSystem files =
                                HadoopFiles.fileSystem(path, hadoop.get().value());
                        try (CsvWriter csv = new CsvWriter(files.create(path))) {
                            while (part.hasNext()) {
                                csv.write(part.next());
                            }
                        }
                        return List.of(path.toUri()).iterator();
                    })
                    .collect();
        }
    }
}
