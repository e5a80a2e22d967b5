package io.dualgap.examples;

import io.dualgap.InputException;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.Table;
import io.dualgap.text.Quoted;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Examples in a table: a column of labels, perhaps one of weights, and a numeric column for each feature. */
final class TableSource extends RowSource {
    private final List<String> features;
    private final Examples.Columns columns;
    private final Set<String> index;

    TableSource(Table table, Examples.Columns columns) {
        super(table, columns);
        this.columns = columns;
        this.index = Set.copyOf(table.indexColumns());
        this.features = featuresIn(table.header(), columns, index);
    }

    /** A data frame's index is no feature, unless a model names it. */
    private static List<String> featuresIn(Header header, Examples.Columns columns, Set<String> index) {
        Set<Integer> others = Stream.concat(
                        Stream.of(columns.labelOrUsual(), columns.weight()), columns.ignored().stream())
                .filter(Objects::nonNull)
                .map(header::findNamed)
                .collect(Collectors.toSet());
        List<String> names = Objects.requireNonNullElse(
                columns.features(),
                header.names().stream().filter(name -> !index.contains(name)).toList());
        Set<String> wanted = Set.copyOf(names);
        return IntStream.range(0, header.size())
                .filter(column -> header.isNamed(column) && !others.contains(column))
                .mapToObj(header.spelledAs(names)::get)
                .filter(wanted::contains)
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
                        && (features.isEmpty()
                                || !Collections.disjoint(new HashSet<>(header.spelledAs(features)), features)));
    }

    @Override
    public FeatureNames features() {
        return new FeatureNames.ByHeading(features);
    }

    @Override
    FeatureFormat format() {
        List<String> names = features;
        Examples.Columns roles = columns;
        Set<String> rowNames = index;
        String advice = columns.features() != null ? "" : "; --ignore leaves out a column that is no feature";
        return cursor -> {
            int[] positions = positions(cursor, names);
            Set<String> known = Set.copyOf(names);
            for (String own : featuresIn(new Header(cursor.header().spelledAs(names)), roles, rowNames)) {
                if (!known.contains(own)) {
                    throw cursor.error("the column " + Quoted.text(own) + " is not in the first file" + advice);
                }
            }
            return builder -> {
                for (int i = 0; i < positions.length; i++) {
                    builder.add(i, value(cursor, positions[i], advice));
                }
            };
        };
    }

    private static double value(Cursor cursor, int column, String advice) {
        try {
            if (cursor.value(column) instanceof String text
                    && (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false"))) {
                return Boolean.parseBoolean(text) ? 1 : 0;
            }
            return cursor.number(column);
        } catch (InputException e) {
            throw new InputException(e.getMessage() + advice);
        }
    }

    private static int[] positions(Cursor cursor, List<String> names) {
        Map<String, List<Integer>> byName = IntStream.range(0, cursor.header().size())
                .boxed()
                .collect(Collectors.groupingBy(cursor.header().spelledAs(names)::get));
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
