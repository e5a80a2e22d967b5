package io.dualgap.examples;

import io.dualgap.formats.table.Header;
import io.dualgap.formats.table.Layout;
import io.dualgap.text.Quoted;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Which columns of a table mean what.
 *
 * @param modelFeatures the only features to read; a fit takes all the other columns, and needs the label
 */
record ColumnRoles(String label, Optional<String> weight, List<String> ignored, Optional<List<String>> modelFeatures) {

    static final String USUAL_LABEL = "label";

    /** The label, and then the other columns that are no features. */
    List<String> others() {
        return Stream.of(Stream.of(label), weight.stream(), ignored.stream())
                .flatMap(names -> names)
                .toList();
    }

    Layout layout() {
        List<String> required =
                others().stream().skip(modelFeatures.isPresent() ? 1 : 0).toList();
        Layout.HeaderTest complete =
                header -> required.stream().allMatch(name -> header.findNamed(name) != Header.ABSENT);
        if (modelFeatures.isEmpty()) {
            return new Layout(Quoted.list(required) + " (--label names the label's) and the features", complete);
        }
        List<String> features = modelFeatures.get();
        return new Layout(
                "of the model, " + Quoted.list(features),
                header -> complete.accepts(header)
                        && (features.isEmpty()
                                || !Collections.disjoint(new HashSet<>(header.spelledAs(features)), features)));
    }

    /** Beside a column of vectors, a model's features are indices, so no column has their names. */
    Layout vectorLayout() {
        return modelFeatures.isEmpty()
                ? layout()
                : new ColumnRoles(label, weight, List.of(), Optional.of(List.of())).layout();
    }
}
