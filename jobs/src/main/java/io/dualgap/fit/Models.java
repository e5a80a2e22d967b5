package io.dualgap.fit;

import io.dualgap.examples.Source;
import io.dualgap.fit.design.BlockEncoder;
import io.dualgap.fit.design.Classes;
import io.dualgap.methods.audit.Units;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.report.Versions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** Turns a solver's point back into a model in the user's features and labels. */
final class Models {
    private Models() {}

    static LinearModel of(double[] point, Objective objective, BlockEncoder preparation, Source source) {
        int width = point.length / preparation.columns().size();
        double[] intercepts = Vectors.of(
                width, c -> Units.intercept(point, preparation.centres(), c).high());
        List<String> features = new ArrayList<>();
        DoubleStream.Builder weights = DoubleStream.builder();
        for (int j = 1; j < preparation.columns().size(); j++) {
            double[] own = Arrays.copyOfRange(point, j * width, (j + 1) * width);
            if (Arrays.stream(own).anyMatch(weight -> weight != 0)) {
                features.add(source.features().name(preparation.columns().column(j)));
                Arrays.stream(own).forEach(weights);
            }
        }
        Classes classes = objective.loss().isBinary() ? preparation.classes().paired() : preparation.classes();
        Map<String, Object> provenance = objective.describe();
        provenance.put("data", source.name());
        provenance.put("dualgap", Versions.dualgap());
        return new LinearModel(
                objective.loss(),
                source.label(),
                classes,
                features,
                weights.build().toArray(),
                intercepts,
                provenance);
    }
}
