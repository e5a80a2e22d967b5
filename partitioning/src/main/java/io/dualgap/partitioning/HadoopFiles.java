package io.dualgap.partitioning;

import java.io.IOException;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.util.SerializableConfiguration;

/** Hadoop file systems, on the driver and in tasks. */
public final class HadoopFiles {
    private HadoopFiles() {}

    /** The path's file system. The local one is used raw, so that it neither writes nor demands .crc files. */
    public static FileSystem fileSystem(Path path, Configuration hadoop) throws IOException {
        FileSystem fs = path.getFileSystem(hadoop);
        return fs instanceof LocalFileSystem local ? local.getRawFileSystem() : fs;
    }

    /** The Hadoop settings, for tasks that open files. */
    public static Shared<SerializableConfiguration> share(JavaSparkContext spark) {
        return Shared.of(spark, new SerializableConfiguration(spark.hadoopConfiguration()));
    }

    /** A file system may refuse without throwing. */
    public static void rename(FileSystem fs, Path from, Path to) throws IOException {
        if (!fs.rename(from, to)) {
            throw new IOException("cannot rename " + from + " to " + to);
        }
    }
}
