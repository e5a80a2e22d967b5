package io.dualgap.examples;

import io.dualgap.InputException;
import io.dualgap.formats.delimited.NonDataRows;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.table.Table;
import io.dualgap.partitioning.Shared;
import io.dualgap.partitioning.Tasks;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaSparkContext;

/** Examples in a table: beside the labels, weights and offsets, each column is a number, or a feature for each word. */
final class FeatureColumns {

    private FeatureColumns() {}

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
        List<String> columns = featuresIn.apply(table.header());
        WordSurvey survey = new WordSurvey(table);
        boolean fitting = roles.modelFeatures().isEmpty();
        Vocabulary words = fitting
                ? survey.learn(columns, roles.words().declared())
                : roles.words().known();
        if (!fitting) {
            survey.compare(columns, words);
        }
        int skipped = fitting && roles.words().dropFirst() ? 1 : 0;
        Map<String, List<String>> featured = new HashMap<>(words.words());
        featured.replaceAll((column, own) -> List.copyOf(own.subList(Math.min(skipped, own.size()), own.size())));
        Vocabulary used = new Vocabulary(featured);
        List<String> features = columns.stream()
                .flatMap(column -> used.featuresOf(column).stream())
                .toList();
        requireDistinct(table, columns, features);
        Shared<Vocabulary> shared =
                Shared.of(JavaSparkContext.fromSparkContext(table.spark().sparkContext()), used);
        return new RowSource(
                table,
                roles,
                new FeatureNames.ByHeading(features, words, survey.warnings()),
                format(columns, shared, featuresIn, fitting).expecting(wordsLikeSums(words)));
    }

    /** A brand may be called Total, and its row may be the last. */
    private static List<String> wordsLikeSums(Vocabulary words) {
        return words.words().values().stream()
                .flatMap(List::stream)
                .filter(NonDataRows::isTotal)
                .distinct()
                .toList();
    }

    /** Repeated headings are refused where rows are read, with their line. */
    private static void requireDistinct(Table table, List<String> columns, List<String> features) {
        if (Set.copyOf(columns).size() < columns.size()) {
            return;
        }
        Set<String> seen = new HashSet<>();
        for (String feature : features) {
            if (!seen.add(feature)) {
                throw new InputException(table.places().first() + ": two features would be named "
                        + Quoted.text(feature) + "; rename a column");
            }
        }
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
            List<String> names,
            Shared<Vocabulary> vocabulary,
            Tasks.Work<Header, List<String>> featuresIn,
            boolean fitting) {
        String ofColumn = fitting ? "; --ignore leaves out a column that is no feature" : "";
        String advice = fitting ? ofColumn + ", and --words takes its cells as words" : "";
        return cursor -> {
            int[] positions = positions(cursor, names);
            Set<String> known = Set.copyOf(names);
            for (String own : featuresIn.apply(new Header(cursor.header().spelledAs(names)))) {
                if (!known.contains(own)) {
                    throw cursor.error("the column " + Quoted.text(own) + " is not in the first file" + ofColumn);
                }
            }
            List<Optional<Ids>> words = names.stream()
                    .map(name -> Optional.ofNullable(vocabulary.get().words().get(name))
                            .map(Ids::of))
                    .toList();
            return row -> {
                for (int i = 0, first = 0; i < positions.length; i++) {
                    if (words.get(i).isEmpty()) {
                        row.add(first++, value(cursor, positions[i], advice));
                        continue;
                    }
                    Ids own = words.get(i).orElseThrow();
                    int word = own.find(Vocabulary.wordAt(cursor, positions[i]));
                    if (word != Ids.ABSENT) {
                        row.add(first + word, 1);
                    }
                    first += own.size();
                }
            };
        };
    }

    private static double value(Cursor cursor, int column, String advice) {
        try {
            double truth = RowSource.truthAt(cursor, column);
            return Double.isNaN(truth) ? cursor.number(column) : truth;
        } catch (InputException e) {
            throw new InputException(e.getMessage() + advice);
        }
    }

    static int[] positions(Cursor cursor, List<String> names) {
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
