package io.dualgap;

import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;

/**
 * One Spark session for all tests. It uses Kryo, as many clusters do, because that is the stricter serialiser.
 *
 * <p>Tests run many thousands of tiny jobs, so it leaves out what costs each job time and has no bearing on its result.
 * The tests that start processes run on Spark as it comes.
 */
public final class TestSpark {
    /** Hadoop's defaults for services that no test uses. Each command would serialise hundreds of them. */
    private static final Pattern UNUSED_SETTINGS =
            Pattern.compile("(yarn|mapreduce|dfs|ha|ipc|fs.s3a|fs.azure|fs.viewfs"
                    + "|hadoop.http|hadoop.registry|hadoop.security.group|hadoop.security.kms)\\..*(?<!impl)");

    private static final SparkSession SESSION = start();

    private TestSpark() {}

    public static SparkSession session() {
        SparkContext context = SESSION.sparkContext();
        // With no call site given, Spark walks the stack for each RDD and job.
        context.setLocalProperty("callSite.short", "test");
        context.setLocalProperty("callSite.long", "test");
        // Hadoop reads its defaults again whenever another of its parts is first used.
        Configuration hadoop = context.hadoopConfiguration();
        hadoop.getPropsWithPrefix("").keySet().stream()
                .filter(UNUSED_SETTINGS.asMatchPredicate())
                .forEach(hadoop::unset);
        return SESSION;
    }

    private static SparkSession start() {
        SparkContext context = new TestContext(new SparkConf()
                .setMaster("local[2,2]")
                .setAppName("test")
                .set("spark.ui.enabled", "false")
                .set("spark.plugins", FailingTasks.class.getName())
                .set("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
                .set("spark.sql.shuffle.partitions", "2")
                .set("spark.sql.warehouse.dir", "target/warehouse")
                .set("spark.hadoop.fs.file.impl", LocalDisk.WithChecksums.class.getName())
                .set("spark.broadcast.compress", "false")
                .set("spark.broadcast.checksum", "false")
                // Every job allocates a whole block for its task.
                .set("spark.broadcast.blockSize", "64k"));
        // This listener keeps the records of the web interface.
        context.removeSparkListener(context.statusStore().listener().get());
        return SparkSession.builder().getOrCreate();
    }
}
