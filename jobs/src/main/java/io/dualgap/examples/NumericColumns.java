package io.dualgap.examples;

import io.dualgap.InputException;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.table.Table;
import io.dualgap.partitioning.Tasks;
import io.dualgap.text.Quoted;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Examples in a table: a column of labels, perhaps one of weights, and a numeric column for each feature. */
final class NumericColumns {

    private NumericColumns() {}

    /** A data frame's index is no feature, unless a model names it. */
    static RowSource source(Table table, ColumnRoles roles) {
        List<String> others = roles.others();
        Set<String> index = Set.copyOf(table.indexColumns());
        Tasks.Work<Header, List<String>> featuresIn = roles.modelFeatures()
                .<Tasks.Work<Header, List<String>>>map(names -> header -> present(names, others, header))
                .orElse(header -> present(
                        header.names().stream()
                                .filter(name -> !index.contains(name))
                                .toList(),
                        others,
                        header));
        List<String> features = featuresIn.apply(table.header());
        String advice = roles.modelFeatures().isPresent() ? "" : "; --ignore leaves out a column that is no feature";
        return new RowSource(table, roles, new FeatureNames.ByHeading(features), format(features, featuresIn, advice));
    }

    /** Those of the names that the header has, in its order, for columns that have no other role. */
    private static List<String> present(List<String> names, List<String> others, Header header) {
        Set<Integer> taken = others.stream().map(header::findNamed).collect(Collectors.toSet());
        return IntStream.range(0, header.size())
                .filter(column -> header.isNamed(column) && !taken.contains(column))
                .mapToObj(header.spelledAs(names)::get)
                .filter(Set.copyOf(names)::contains)
                .toList();
    }

    private static RowSource.FeatureFormat format(
            List<String> names, Tasks.Work<Header, List<String>> featuresIn, String advice) {
        return cursor -> {
            int[] positions = positions(cursor, names);
            Set<String> known = Set.copyOf(names);
            for (String own : featuresIn.apply(new Header(cursor.header().spelledAs(names)))) {
                if (!known.contains(own)) {
                    throw cursor.error("the column " + Quoted.text(own) + " is not in the first file" + advice);
                }
            }
            return row -> {
                for (int i = 0; i < positions.length; i++) {
                    row.add(i, value(cursor, positions[i], advice));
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
