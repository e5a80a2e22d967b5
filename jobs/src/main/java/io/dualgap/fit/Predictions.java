package io.dualgap.fit;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.Format;
import io.dualgap.InputException;
import io.dualgap.examples.ExampleBatch;
import io.dualgap.examples.ExampleSource;
import io.dualgap.examples.Examples;
import io.dualgap.fit.design.Classes;
import io.dualgap.formats.output.Draft;
import io.dualgap.formats.output.Json;
import io.dualgap.formats.output.OutputTable;
import io.dualgap.methods.Internal;
import io.dualgap.methods.loss.Huber;
import io.dualgap.methods.loss.RowLoss;
import io.dualgap.methods.shard.Batches;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.Sums;
import io.dualgap.report.Versions;
import io.dualgap.text.Quoted;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;

/** A model's predictions for some examples. They stay cached on the executors until this is closed. */
public final class Predictions implements AutoCloseable {
    private final SparkSession spark;
    private final Loss loss;
    private final Classes classes;
    private final JavaRDD<Batch> batches;
    private final long[] firstRows;
    private final Map<String, Double> scores;
    private final List<String> warnings = new ArrayList<>();

    @DefaultSerializer(JavaSerializer.class)
    private record Batch(double[] predictions, double[] probabilities, Scores scores) implements Serializable {}

    /** The sums over all batches, with the number of rows in each partition. */
    private record Totals(Scores scores, double[] rows) implements Serializable {}

    Predictions(LinearModel model, Examples examples) {
        ExampleSource source = examples.openFor(
                model.features(), model.columns().words(), model.columns().label(), model.offset());
        int[] columns = model.columnsIn(source.features());
        List<String> absent = IntStream.range(0, columns.length)
                .filter(j -> columns[j] == 0)
                .mapToObj(model.features()::get)
                .toList();
        InputException.require(
                absent.isEmpty() || absent.size() < columns.length,
                source.name() + ": the data has none of the model's features, " + Quoted.list(absent));
        if (!absent.isEmpty()) {
            warnings.add("the data lacks the features " + Quoted.list(absent) + ", which are taken as 0");
        }
        warnings.addAll(source.features().warnings());
        this.spark = examples.spark();
        this.loss = model.loss();
        this.classes = new Classes(model.classes());
        Classes known = classes;
        RowLoss deviance = model.deviance().orElseGet(Huber::squared);
        Shared<Predictor> predictor = Shared.of(source.context(), model.predictor(columns));
        this.batches = source.batches(new ExampleBatch.Form(loss.labels(), false, false), Optional.empty())
                .map(part -> predict(part, predictor.get(), known, deviance))
                .persist(StorageLevel.MEMORY_AND_DISK());
        int partitions = batches.getNumPartitions();
        Totals totals = InputException.unwrapping(() -> Sums.inOrder(
                batches, batch -> totals(batch, partitions), new Totals(Scores.NONE, new double[partitions])));
        this.scores = totals.scores.byName(loss);
        long strangers = (long) totals.scores.classes().rowsOfNoClass();
        if (strangers > 0) {
            warnings.add("in " + strangers + " rows, the label is none of the model's " + Quoted.list(classes.names())
                    + ", and so scores as a miss");
        }
        this.firstRows = new long[partitions + 1];
        for (int partition = 0; partition < partitions; partition++) {
            firstRows[partition + 1] = firstRows[partition] + (long) totals.rows[partition];
        }
        InputException.require(count() > 0, source.name() + ", line 1: there are no examples");
    }

    private static Totals totals(Batch batch, int partitions) {
        double[] rows = new double[partitions];
        rows[TaskContext.getPartitionId()] = batch.predictions.length;
        return new Totals(batch.scores, rows);
    }

    private static Batch predict(ExampleBatch part, Predictor predictor, Classes classes, RowLoss deviance) {
        double[] predictions = new double[part.size()];
        double[] reported = new double[part.size()];
        Scores.OfClasses ofClasses = Scores.NONE.classes();
        Scores.OfNumbers ofNumbers = Scores.NONE.numbers();
        int[] codes = classes.find(part.classes());
        for (int row = 0; row < part.size(); row++) {
            double[] z = predictor.margins(part.rows(), row, part.offsets().length == 0 ? 0 : part.offsets()[row]);
            double prediction = predictor.prediction(z);
            double label = part.labels()[row];
            predictions[row] = prediction;
            if (!classes.names().isEmpty()) {
                double[] probabilities = predictor.probabilities(z);
                reported[row] = probabilities[z.length == 1 ? 1 : (int) prediction];
                if (!Double.isNaN(label)) {
                    ofClasses =
                            ofClasses.with(part.weights()[row], codes[(int) label], (int) prediction, probabilities);
                }
            } else if (!Double.isNaN(label)) {
                double excess = deviance.value(z, label, new double[1]) - deviance.least(label);
                ofNumbers = ofNumbers.with(part.weights()[row], label, prediction, 2 * excess);
            }
        }
        return new Batch(predictions, reported, new Scores(ofClasses, ofNumbers));
    }

    /**
     * Rows {@code row,prediction,[probability]} in input order, numbered from 1. The probability is that of the
     * positive class for a logistic model, and of the predicted class for a multinomial one.
     */
    public Dataset<Row> rows() {
        return table().toDataset();
    }

    /** Scores over the rows that have a label, by name. It is empty if none has. */
    public Map<String, Double> scores() {
        return Collections.unmodifiableMap(scores);
    }

    public long count() {
        return firstRows[firstRows.length - 1];
    }

    public List<String> warnings() {
        return List.copyOf(warnings);
    }

    @Internal
    public void writeTo(Draft draft, Format format) throws IOException {
        draft.table("predictions", table(), format);
        Map<String, Object> summary = new LinkedHashMap<>();
        summary.put("format", 1);
        summary.put("job", "predict");
        summary.put("rows", count());
        summary.putAll(scores);
        summary.put("warnings", warnings);
        summary.put("versions", Versions.all());
        draft.text("summary.json", Json.write(summary));
    }

    private OutputTable table() {
        List<String> names = classes.names();
        boolean withProbability = loss.hasProbabilities();
        long[] firsts = firstRows;
        JavaRDD<Row> rows = batches.mapPartitionsWithIndex(
                (partition, own) -> {
                    long[] number = {firsts[partition]};
                    return Batches.flatMap(
                            own,
                            batch -> IntStream.range(0, batch.predictions.length)
                                    .mapToObj(k -> {
                                        Object prediction = names.isEmpty()
                                                ? (Object) batch.predictions[k]
                                                : names.get((int) batch.predictions[k]);
                                        return withProbability
                                                ? RowFactory.create(++number[0], prediction, batch.probabilities[k])
                                                : RowFactory.create(++number[0], prediction);
                                    })
                                    .toList());
                },
                false);
        StructType schema = OutputTable.schema("row%", names.isEmpty() ? "prediction#" : "prediction");
        return new OutputTable(spark, withProbability ? schema.add("probability", DataTypes.DoubleType) : schema, rows);
    }

    @Override
    public void close() {
        batches.unpersist(false);
    }
}
