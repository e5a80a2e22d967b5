package io.dualgap.cli;

import java.io.IOException;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.apache.spark.SparkConf;
import org.apache.spark.rdd.RDDOperationScope;
import org.apache.spark.sql.SparkSession;

/**
 * The launcher's entry point for a plain local job, which needs nothing of spark-submit. One thread starts Spark while
 * the other does what the job will need next. Only the first may start log4j, which two threads cannot do at once.
 *
 * <p>The arguments are the master, the file of Spark's settings, a file that lists classes to load ahead, and the
 * command.
 */
public final class LocalLaunch {
    private LocalLaunch() {}

    public static void main(String[] arguments) throws IOException {
        Properties settings = new Properties();
        try (Reader text = Files.newBufferedReader(Path.of(arguments[1]))) {
            settings.load(text);
        }
        FutureTask<SparkSession> starting = new FutureTask<>(() -> start(arguments[0], settings));
        new Thread(starting, "spark-start").start();
        Thread loading = new Thread(() -> loadAhead(Path.of(arguments[2])), "load-ahead");
        loading.setDaemon(true);
        int status = Main.run(Arrays.copyOfRange(arguments, 3, arguments.length), () -> {
            prepare();
            loading.start();
            return started(starting);
        });
        if (loading.getState() == Thread.State.NEW) {
            SparkCommand.stop(started(starting), false);
        }
        System.exit(status);
    }

    private static SparkSession start(String master, Properties settings) {
        SparkConf conf = new SparkConf().setMaster(master).setAppName("dualgap");
        settings.stringPropertyNames()
                .forEach(key -> conf.set(key, settings.getProperty(key).strip()));
        return SparkSession.builder().config(conf).getOrCreate();
    }

    private static SparkSession started(FutureTask<SparkSession> starting) {
        try {
            return starting.get();
        } catch (InterruptedException | ExecutionException e) {
            throw new IllegalStateException("Spark did not start", e);
        }
    }

    /** Spark describes each new RDD in JSON, and the first description builds a mapper. */
    private static void prepare() {
        RDDOperationScope.fromJson("{\"id\":\"0\",\"name\":\"\"}").toJson();
    }

    /** No class is initialised, so the order cannot clash with the job's own. */
    private static void loadAhead(Path list) {
        try {
            for (String line : Files.readAllLines(list)) {
                load(line.replace('/', '.'));
            }
        } catch (IOException noList) {
            // The job loads its classes as it goes.
        }
    }

    private static void load(String name) {
        try {
            Class.forName(name, false, LocalLaunch.class.getClassLoader());
        } catch (ClassNotFoundException | LinkageError generated) {
            // Some classes are made at run time.
        }
    }
}
