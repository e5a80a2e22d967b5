package io.dualgap.examples;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import io.dualgap.InputException;
import io.dualgap.formats.file.NumberStyle;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.table.Table;
import io.dualgap.partitioning.Tasks;
import io.dualgap.text.Ids;
import io.dualgap.text.Quoted;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;

/** Finds which columns of a table hold words, and which words. A table of numbers costs a look at its first row. */
final class WordSurvey {
    private static final int MAX_WORDS = 1_000_000;

    /** From this many rows, a column with a new word in most of them is taken for an id. */
    private static final int ROWS_TO_TELL = 20;

    private static final int MAX_NAMED = 3;
    private static final Pattern LIKE_AMOUNT = Pattern.compile("[-+\u2212(<>~\\p{Sc}\\h]*+[.,]?\\d.*+");

    private final Table table;
    private final List<String> warnings = new ArrayList<>();

    /** What a column holds. Numbers are counted and not kept, unless they are to be words. */
    @DefaultSerializer(JavaSerializer.class)
    private static final class Seen implements Serializable {
        final TreeMap<String, Long> rowsOfWord = new TreeMap<>();
        long numbers;

        void add(String word, long rows) {
            if (rowsOfWord.size() <= MAX_WORDS || rowsOfWord.containsKey(word)) {
                rowsOfWord.merge(word, rows, Long::sum);
            }
        }

        long rows(Collection<String> words) {
            return words.stream()
                    .mapToLong(word -> rowsOfWord.getOrDefault(word, 0L))
                    .sum();
        }
    }

    WordSurvey(Table table) {
        this.table = table;
    }

    List<String> warnings() {
        return List.copyOf(warnings);
    }

    /** A column holds words if it is declared to, or if it has some and no number. */
    Vocabulary learn(List<String> columns, List<String> declared) {
        List<String> named = new ArrayList<>();
        for (String name : declared) {
            int found = new Header(columns).findNamed(name);
            InputException.require(
                    found != Header.ABSENT,
                    table.places().first() + ": --words: " + Ids.of(columns).unknown("feature", name));
            named.add(columns.get(found));
        }
        Set<String> suspects = new HashSet<>(withNoNumberAtFirst(columns));
        suspects.addAll(named);
        Map<String, List<String>> words = new LinkedHashMap<>();
        survey(columns.stream().filter(suspects::contains).toList(), Set.copyOf(named))
                .forEach((column, seen) -> {
                    Set<String> own = seen.rowsOfWord.keySet();
                    if (named.contains(column)
                            || (seen.numbers == 0 && !own.stream().allMatch(Cursor::isMissing))) {
                        check(column, seen, named.contains(column));
                        words.put(column, List.copyOf(own));
                    }
                });
        return new Vocabulary(words);
    }

    private void check(String column, Seen seen, boolean declared) {
        Set<String> words = seen.rowsOfWord.keySet();
        long rows = seen.rows(words);
        String subject = table.places().first() + ": the column " + Quoted.text(column);
        InputException.require(
                words.size() <= MAX_WORDS,
                subject + " has over " + MAX_WORDS + " different words; --ignore leaves it out");
        InputException.require(
                declared || rows < ROWS_TO_TELL || 2L * words.size() <= rows,
                subject + " has " + words.size() + " different words in " + rows + " rows, such as "
                        + Quoted.text(seen.rowsOfWord.isEmpty() ? "" : seen.rowsOfWord.lastKey())
                        + "; --ignore leaves it out, and --words makes a feature of each");
        if (!declared
                && words.stream()
                        .allMatch(word -> Cursor.isMissing(word)
                                || LIKE_AMOUNT.matcher(word).matches())) {
            warnings.add(subject + " is read as words, not as amounts: " + Quoted.few(words, MAX_NAMED, Quoted::text));
        }
        if (words.contains("")) {
            warnings.add(
                    subject + " is empty in " + seen.rows(List.of("")) + " rows, which is taken as a word of its own");
        }
    }

    /** Warns of the words that a model has not seen. */
    void compare(List<String> columns, Vocabulary known) {
        List<String> worded =
                columns.stream().filter(known.words()::containsKey).toList();
        survey(worded, Set.copyOf(worded)).forEach((column, seen) -> {
            Set<String> unseen = new TreeSet<>(seen.rowsOfWord.keySet());
            known.words().getOrDefault(column, List.of()).forEach(unseen::remove);
            if (!unseen.isEmpty()) {
                warnings.add("in " + seen.rows(unseen) + " rows, the column " + Quoted.text(column)
                        + " has a word that the fit did not see, which adds nothing to the prediction: "
                        + Quoted.few(unseen, MAX_NAMED, Quoted::text));
            }
        });
    }

    private List<String> withNoNumberAtFirst(List<String> columns) {
        JavaRDD<List<String>> firsts = table.mapParts(cursor -> {
            int[] at = FeatureColumns.positions(cursor, columns);
            return (cursor.next() ? Stream.of(at) : Stream.<int[]>empty())
                    .<List<String>>map(own -> IntStream.range(0, own.length)
                            .filter(k -> !isNumber(cursor, own[k]))
                            .mapToObj(columns::get)
                            .collect(Collectors.toCollection(ArrayList::new)))
                    .iterator();
        });
        return InputException.unwrapping(() -> firsts.take(1)).stream()
                .flatMap(List::stream)
                .toList();
    }

    private static boolean isNumber(Cursor cursor, int column) {
        String text = cursor.text(column);
        return cursor.value(column) instanceof Number
                || Cursor.isTruthValue(text)
                || (!Cursor.isMissing(text) && NumberStyle.isNumber(text));
    }

    private Map<String, Seen> survey(List<String> columns, Set<String> declared) {
        Map<String, Seen> all = new LinkedHashMap<>();
        if (columns.isEmpty()) {
            return all;
        }
        JavaRDD<Seen[]> parts = table.mapParts(
                cursor -> List.<Seen[]>of(survey(cursor, columns, declared)).iterator());
        columns.forEach(column -> all.put(column, new Seen()));
        InputException.unwrapping(() -> {
            Tasks.overEach(parts, part -> part, part -> {
                for (int k = 0; k < part.length; k++) {
                    Seen whole = Objects.requireNonNull(all.get(columns.get(k)));
                    whole.numbers += part[k].numbers;
                    part[k].rowsOfWord.forEach(whole::add);
                }
            });
            return all;
        });
        return all;
    }

    private static Seen[] survey(Cursor cursor, List<String> columns, Set<String> declared) {
        int[] at = FeatureColumns.positions(cursor, columns);
        Seen[] seen = Stream.generate(Seen::new).limit(at.length).toArray(Seen[]::new);
        while (cursor.next()) {
            for (int k = 0; k < at.length; k++) {
                String word = Vocabulary.wordAt(cursor, at[k]);
                if (seen[k].rowsOfWord.containsKey(word)
                        || declared.contains(columns.get(k))
                        || !isNumber(cursor, at[k])) {
                    seen[k].add(word, 1);
                } else {
                    seen[k].numbers++;
                }
            }
        }
        return seen;
    }
}
