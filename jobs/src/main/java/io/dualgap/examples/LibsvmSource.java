package io.dualgap.examples;

import io.dualgap.ReadOptions;
import io.dualgap.formats.Input;
import io.dualgap.formats.file.RowPlaces;
import io.dualgap.formats.file.TextSplit;
import io.dualgap.formats.matrix.LibsvmRows;
import java.util.List;
import java.util.Optional;
import org.apache.spark.api.java.JavaRDD;

/** Examples in LIBSVM files. Each task parses its own range of bytes, in one pass. */
final class LibsvmSource extends ExampleSource {

    private final Input input;
    private final ReadOptions options;
    private List<TextSplit> splits = List.of();

    LibsvmSource(Input input, ReadOptions options) {
        super(input.spark(), input.path(), ColumnRoles.USUAL_LABEL, FeatureNames.BY_INDEX);
        this.input = input;
        this.options = options;
        LibsvmRows.requireSingleLabels(input, options);
    }

    @Override
    public double expectedEntries() {
        return LibsvmRows.expectedEntries(input);
    }

    @Override
    public String describe(long place) {
        return splits.get(RowPlaces.part(place)).describe(RowPlaces.row(place), input.hadoop());
    }

    @Override
    public JavaRDD<ExampleBatch> batches(ExampleBatch.Form form, Optional<Integer> tasks) {
        splits = TextSplit.of(context(), input.files(), options, tasks);
        return TextSplit.readEach(
                context(),
                splits,
                (index, lines) -> BatchBuilder.batches(form, new LibsvmRows(lines, index), lines.length() / 10));
    }
}
