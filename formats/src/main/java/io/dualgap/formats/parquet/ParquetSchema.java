package io.dualgap.formats.parquet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.dualgap.formats.file.Whitespace;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Header;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReadStore;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;
import org.apache.spark.ml.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/** The columns of one Parquet file, as its schema and the notes that pandas leaves in it describe them. */
final class ParquetSchema {
    private static final Pattern UNNAMED_INDEX = Pattern.compile("__(index_level_\\d++|null_dask_index)__");
    private static final List<String> VECTOR_FIELDS = List.of("type", "size", "indices", "values");

    private final MessageType schema;
    private final List<String> names = new ArrayList<>();
    private final Set<String> indexColumns = new HashSet<>();

    /** INT96 does not say whether it is an instant or a time on a wall clock. Its writer does. */
    private final Set<String> wallClocks = new HashSet<>();

    /** The pandas type of each field that holds periods or durations. */
    private final Map<String, String> countedTimes = new HashMap<>();
    /** An index of evenly spaced numbers, which pandas describes and does not store. It is the last column. */
    private JsonNode range = MissingNode.getInstance();

    ParquetSchema(ParquetFileReader reader) throws IOException {
        FileMetaData file = reader.getFileMetaData();
        this.schema = file.getSchema();
        schema.getFields().forEach(field -> names.add(field.getName()));
        if (String.valueOf(file.getCreatedBy()).startsWith("impala")) {
            wallClocks.addAll(names);
        }
        String pandas = file.getKeyValueMetaData().get("pandas");
        if (pandas != null) {
            takeNotes(new ObjectMapper().readTree(pandas), reader.getRecordCount());
        }
        for (int column = 0; column < schema.getFieldCount(); column++) {
            if (UNNAMED_INDEX.matcher(names.get(column)).matches()) {
                boolean times =
                        (ParquetValues.isTime(schema.getType(column)) || countedTimes.containsKey(names.get(column)))
                                && !header().has(Column.TIME);
                names.set(column, times ? Column.TIME.name() : "");
                indexColumns.add(names.get(column));
            }
        }
    }

    private void takeNotes(JsonNode pandas, long rows) {
        for (JsonNode column : pandas.path("columns")) {
            if (column.path("pandas_type").asText().equals("datetime")) {
                wallClocks.add(column.path("field_name").asText());
            } else if (PandasTime.isOne(column.path("numpy_type").asText())) {
                countedTimes.put(
                        column.path("field_name").asText(),
                        column.path("numpy_type").asText());
            }
        }
        for (JsonNode index : pandas.path("index_columns")) {
            long step = index.path("step").asLong();
            JsonNode name = index.path("name");
            if (index.isTextual()) {
                indexColumns.add(index.asText());
            } else if (name.isTextual()
                    && !names.contains(name.asText())
                    && step != 0
                    && -Math.floorDiv(
                                    index.path("start").asLong()
                                            - index.path("stop").asLong(),
                                    step)
                            == rows) {
                range = index;
                names.add(name.asText());
                indexColumns.add(name.asText());
            }
        }
    }

    Header header() {
        return new Header(names.stream().map(Whitespace::trim).toList());
    }

    /** What a column of durations counts, or "". */
    String tick(int column) {
        String type = column < schema.getFieldCount() ? countedTimes.getOrDefault(schema.getFieldName(column), "") : "";
        if (!type.startsWith("timedelta")) {
            return "";
        }
        return Column.TIME.matches(names.get(column)) ? "s" : type.replaceAll(".*\\[|]", "");
    }

    Set<String> indexColumns() {
        return indexColumns;
    }

    List<String> wholeNumbers() {
        return fieldsThat(ParquetValues::isInteger);
    }

    List<String> vectorColumns() {
        return fieldsThat(ParquetSchema::isVector);
    }

    private List<String> fieldsThat(Predicate<Type> test) {
        return schema.getFields().stream().filter(test).map(Type::getName).toList();
    }

    /** Whether the field is one of Spark's {@code ml.linalg} vectors. */
    private static boolean isVector(Type field) {
        return !field.isPrimitive()
                && field.asGroupType().getFields().stream()
                        .map(Type::getName)
                        .toList()
                        .equals(VECTOR_FIELDS);
    }

    boolean isReadable(int column) {
        if (column >= schema.getFieldCount()) {
            return true;
        }
        Type field = schema.getType(column);
        return !field.isRepetition(Type.Repetition.REPEATED) && (field.isPrimitive() || isVector(field));
    }

    /** A column's values in one row group, one at each call. */
    Supplier<@Nullable Object> values(int column, ColumnReadStore group, long rowsBefore) {
        if (column >= schema.getFieldCount()) {
            long step = range.path("step").asLong();
            return LongStream.iterate(range.path("start").asLong() + step * rowsBefore, last -> last + step)
                    .iterator()::next;
        }
        String name = schema.getFieldName(column);
        if (schema.getType(column).isPrimitive()) {
            ColumnDescriptor leaf = schema.getColumnDescription(new String[] {name});
            ParquetValues stored = new ParquetValues(group.getColumnReader(leaf), wallClocks.contains(name));
            if (!countedTimes.containsKey(name) || !Column.TIME.matches(names.get(column))) {
                return stored::single;
            }
            LongFunction<Object> time = PandasTime.decoder(countedTimes.get(name));
            return () -> stored.single() instanceof Long count ? time.apply(count) : null;
        }
        List<ParquetValues> leaves = schema.getColumns().stream()
                .filter(leaf -> leaf.getPath()[0].equals(name))
                .map(leaf -> new ParquetValues(group.getColumnReader(leaf), false))
                .toList();
        return () -> vector(leaves);
    }

    /** Only a sparse vector has a size. */
    private static @Nullable Object vector(List<ParquetValues> leaves) {
        Object type = leaves.get(0).single();
        Object size = leaves.get(1).single();
        int[] indices = Arrays.stream(leaves.get(2).numbers())
                .mapToInt(index -> (int) index)
                .toArray();
        double[] values = leaves.get(3).numbers();
        if (size instanceof Number length) {
            return Vectors.sparse(length.intValue(), indices, values);
        }
        return type == null ? null : Vectors.dense(values);
    }
}
