package io.dualgap.examples;

import io.dualgap.io.Cursor;
import io.dualgap.io.Header;
import io.dualgap.io.Layout;
import io.dualgap.io.Quoted;
import io.dualgap.io.Table;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;

/** Examples in a table: a column of labels, perhaps one of weights, and a numeric column for each feature. */
final class TableSource implements Source {
    private final Table table;
    private final Examples.Columns columns;
    private final List<String> features;

    TableSource(Table table, Examples.Columns columns) {
        this.table = table;
        this.columns = columns;
        Header header = table.header();
        Set<Integer> others = Stream.concat(
                        Stream.of(columns.labelOrUsual(), columns.weight()), columns.ignored().stream())
                .filter(Objects::nonNull)
                .map(header::findNamed)
                .collect(Collectors.toSet());
        Set<String> wanted = Set.copyOf(Objects.requireNonNullElse(columns.features(), header.names()));
        this.features = IntStream.range(0, header.size())
                .filter(column -> !others.contains(column))
                .mapToObj(header.names()::get)
                .filter(name -> !name.isEmpty() && wanted.contains(name))
                .toList();
    }

    static Layout layout(Examples.Columns columns) {
        List<String> required = Stream.concat(
                        Stream.of(columns.features() == null ? columns.labelOrUsual() : null, columns.weight()),
                        columns.ignored().stream())
                .filter(Objects::nonNull)
                .toList();
        List<String> features = columns.features();
        if (features == null) {
            return new Layout(
                    Quoted.list(required) + " (--label names the label's) and the features",
                    header -> required.stream().allMatch(name -> header.findNamed(name) != Header.ABSENT));
        }
        return new Layout(
                "of the model, " + Quoted.list(features),
                header -> required.stream().allMatch(name -> header.findNamed(name) != Header.ABSENT)
                        && (features.isEmpty() || !Collections.disjoint(new HashSet<>(header.names()), features)));
    }

    @Override
    public String name() {
        return table.name();
    }

    @Override
    public String label() {
        return columns.labelOrUsual();
    }

    @Override
    public JavaSparkContext context() {
        return JavaSparkContext.fromSparkContext(table.spark().sparkContext());
    }

    @Override
    public Features features() {
        return new Features(features);
    }

    @Override
    public String describe(long place) {
        return table.places().describe(place);
    }

    @Override
    public JavaRDD<Part> parts(Part.Form form, OptionalInt tasks) {
        Examples.Columns roles = columns;
        List<String> names = features;
        return table.mapParts(cursor -> {
            int[] positions = positions(cursor, names);
            return PartBuilder.parts(form, new RowReader(cursor, roles, builder -> {
                for (int i = 0; i < positions.length; i++) {
                    builder.add(i, cursor.number(positions[i]));
                }
            }));
        });
    }

    private static int[] positions(Cursor cursor, List<String> names) {
        Map<String, List<Integer>> byName = IntStream.range(0, cursor.header().size())
                .boxed()
                .collect(Collectors.groupingBy(cursor.header().names()::get));
        int[] positions = new int[names.size()];
        for (int i = 0; i < positions.length; i++) {
            List<Integer> found = byName.getOrDefault(names.get(i), List.of());
            if (found.size() != 1) {
                throw cursor.error(found.size() + " columns are named " + Quoted.text(names.get(i)));
            }
            positions[i] = found.get(0);
        }
        return positions;
    }
}
