package io.dualgap.formats.table;

import io.dualgap.ReadOptions;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.RowPlaces;
import io.dualgap.partitioning.HadoopFiles;
import io.dualgap.partitioning.Shared;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.util.SerializableConfiguration;
import org.apache.spark.util.TaskCompletionListener;

/** A table in files, each of whose parts can be opened by its number, in a task or on the driver. */
public abstract class FileTable extends Table {
    private final List<InputFile> partFiles;

    /** Opens a part. It travels to the tasks, so it must not hold the table. */
    @FunctionalInterface
    protected interface Opener extends Serializable {
        Cursor open(FilePart part);
    }

    protected FileTable(TableRequest request, Header header, List<InputFile> partFiles) {
        super(request.spark(), request.name(), header, request.options());
        this.partFiles = partFiles;
    }

    /** For a view of another table's rows. */
    FileTable(FileTable source, Header header) {
        super(source.spark(), source.name(), header, source.options());
        this.partFiles = source.partFiles;
    }

    /** The file of each part. */
    protected final List<InputFile> partFiles() {
        return partFiles;
    }

    protected abstract Opener opener();

    /** How several tasks share a table's only file. Rows keep their places. */
    protected List<LineRange> cut() {
        return List.of(LineRange.ALL);
    }

    protected int tasks() {
        return partFiles.size();
    }

    @Override
    public RowPlaces places() {
        return RowPlaces.of(partFiles);
    }

    @Override
    public final <T> JavaRDD<T> mapParts(FlatMapFunction<Cursor, T> reader) {
        JavaSparkContext context = JavaSparkContext.fromSparkContext(spark().sparkContext());
        Shared<SerializableConfiguration> hadoop = HadoopFiles.share(context);
        Opener opener = opener();
        List<InputFile> files = partFiles;
        ReadOptions options = options();
        RowPlaces places = places();
        List<LineRange> ranges = files.size() == 1 ? cut() : List.of(LineRange.ALL);
        List<Integer> pieces = new ArrayList<>(
                IntStream.range(0, files.size() * ranges.size()).boxed().toList());
        return context.parallelize(pieces, tasks() * ranges.size()).flatMap(piece -> {
            int part = piece / ranges.size();
            Cursor cursor = opener.open(new FilePart(
                    files.get(part), hadoop.get().value(), options, places, part, ranges.get(piece % ranges.size())));
            TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> cursor.close());
            return reader.call(cursor);
        });
    }

    @Override
    public final void forEachPart(Consumer<Cursor> reader) {
        Opener opener = opener();
        Configuration hadoop = spark().sparkContext().hadoopConfiguration();
        RowPlaces places = places();
        for (int part = 0; part < partFiles.size(); part++) {
            Cursor cursor = opener.open(new FilePart(partFiles.get(part), hadoop, options(), places, part));
            try {
                reader.accept(cursor);
            } finally {
                cursor.close();
            }
        }
    }
}
