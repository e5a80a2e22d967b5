package io.dualgap.fit;

import io.dualgap.examples.ExampleSource;
import io.dualgap.examples.Examples;
import io.dualgap.examples.FeatureNames;
import io.dualgap.examples.Vocabulary;
import io.dualgap.fit.design.BlockEncoder;
import io.dualgap.fit.design.Classes;
import io.dualgap.methods.Internal;
import io.dualgap.methods.audit.Units;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.methods.loss.RowLoss;
import io.dualgap.partitioning.ClassicSession;
import io.dualgap.report.Versions;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;

/** A fitted model: weights by feature name, and an intercept, for each of its predictions. Immutable. */
public final class LinearModel implements Serializable {
    static final String INTERCEPT = "(intercept)";

    private final Loss loss;
    private final Columns columns;
    private final Classes classes;
    private final List<String> features;
    private final double[] weights;
    private final double[] intercepts;
    private final Map<String, Object> provenance;

    /**
     * What the model reads of a table, beside its numbers.
     *
     * @param offset empty if it was fitted with none
     */
    record Columns(String label, String offset, Vocabulary words) implements Serializable {}

    /** The weights of one feature stand side by side. */
    LinearModel(
            Loss loss,
            Columns columns,
            Classes classes,
            List<String> features,
            double[] weights,
            double[] intercepts,
            Map<String, Object> provenance) {
        this.loss = loss;
        this.columns = columns;
        this.classes = classes;
        this.features = List.copyOf(features);
        this.weights = weights;
        this.intercepts = intercepts;
        this.provenance = provenance;
    }

    /** Turns a solver's point back into a model in the user's features and labels. */
    static LinearModel at(double[] point, Objective objective, BlockEncoder encoder, ExampleSource source) {
        int width = point.length / encoder.columns().size();
        double[] intercepts = Vectors.of(
                width, c -> Units.intercept(point, encoder.centres(), c).high());
        List<String> features = new ArrayList<>();
        DoubleStream.Builder weights = DoubleStream.builder();
        for (int j = 1; j < encoder.columns().size(); j++) {
            double[] own = Arrays.copyOfRange(point, j * width, (j + 1) * width);
            if (Arrays.stream(own).anyMatch(weight -> weight != 0)) {
                features.add(source.features().name(encoder.columns().column(j)));
                Arrays.stream(own).forEach(weights);
            }
        }
        Classes classes = objective.loss().isBinary() ? encoder.classes().paired() : encoder.classes();
        Map<String, Object> provenance = objective.describe();
        provenance.put("data", source.name());
        provenance.put("dualgap", Versions.dualgap());
        return new LinearModel(
                objective.loss(),
                new Columns(
                        source.label(),
                        source.offset().orElse(""),
                        source.features().vocabulary()),
                classes,
                features,
                weights.build().toArray(),
                intercepts,
                provenance);
    }

    /** Reads the model in a fit's result folder, or its {@code model.json} itself. */
    public static LinearModel read(SparkSession spark, String path) {
        return ModelFile.read(
                path, ClassicSession.required(spark).sparkContext().hadoopConfiguration());
    }

    public Loss loss() {
        return loss;
    }

    /** A classifier's labels from least to greatest. It is empty for a regression. */
    public List<String> classes() {
        return classes.names();
    }

    /** The column that the fit added to each prediction, and that data to predict must therefore have. */
    public Optional<String> offset() {
        return Optional.of(columns.offset).filter(name -> !name.isEmpty());
    }

    /**
     * The features that have a weight. Those of LIBSVM data and of vectors are named by their index, and a word is
     * {@code column=word}.
     */
    public List<String> features() {
        return features;
    }

    /** One intercept, or for {@link Loss#MULTINOMIAL} one for each class. */
    public double[] intercepts() {
        return intercepts.clone();
    }

    /** The weights of {@link #features()} in the prediction that has the given one of the {@link #intercepts()}. */
    public double[] weights(int output) {
        Objects.checkIndex(output, width());
        return Vectors.of(features.size(), j -> weights[j * width() + output]);
    }

    /** Applies the model to examples, which may have more or fewer features than it, and need no labels. */
    public Predictions predict(Examples examples) {
        return new Predictions(this, examples);
    }

    /** The text of {@code model.json}. */
    @Internal
    public String toJson() throws IOException {
        return ModelFile.write(this);
    }

    /** Applies the model to rows whose columns are as {@link FeatureNames} numbers them. */
    @Internal
    public Predictor predictor(FeatureNames naming) {
        return predictor(columnsIn(naming));
    }

    Predictor predictor(int[] featureColumns) {
        return new Predictor(loss, featureColumns, weights, intercepts);
    }

    /** Each feature's column in some data, or 0 if the data lacks it. */
    int[] columnsIn(FeatureNames naming) {
        return features.stream().mapToInt(naming.lookUp()).toArray();
    }

    /** A loss for scoring, whose excess over its least is half a deviance. */
    Optional<RowLoss> deviance() {
        double power = provenance.get(Objective.POWER) instanceof Double given ? given : Double.NaN;
        return loss.isLogarithmic() ? Optional.of(loss.create(0, Double.NaN, power)) : Optional.empty();
    }

    int width() {
        return intercepts.length;
    }

    Columns columns() {
        return columns;
    }

    Map<String, Object> provenance() {
        return provenance;
    }

    /** Rows {@code feature,[class],weight}, with the intercept first. */
    Stream<List<Object>> coefficients() {
        return IntStream.range(-width(), weights.length)
                .mapToObj(k -> {
                    String feature = k < 0 ? INTERCEPT : features.get(k / width());
                    int output = Math.floorMod(k, width());
                    double weight = k < 0 ? intercepts[output] : weights[k];
                    return loss == Loss.MULTINOMIAL
                            ? List.<Object>of(feature, classes().get(output), weight)
                            : List.<Object>of(feature, weight);
                })
                .filter(row -> (Double) row.get(row.size() - 1) != 0);
    }

    List<String> coefficientColumns() {
        return loss == Loss.MULTINOMIAL ? List.of("feature", "class", "weight") : List.of("feature", "weight");
    }
}
