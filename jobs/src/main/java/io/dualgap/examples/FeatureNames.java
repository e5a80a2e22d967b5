package io.dualgap.examples;

import io.dualgap.methods.Internal;
import io.dualgap.text.Ids;
import java.util.List;
import java.util.function.ToIntFunction;

/** How features are named. Feature number i, from 0, is column i + 1 of a batch. */
@Internal
public interface FeatureNames {

    FeatureNames BY_INDEX = new ByIndex(List.of());

    String name(int column);

    /** Gives the column of a named feature, or 0 if the data cannot have it. Making one reads all the names. */
    ToIntFunction<String> lookUp();

    /** All the words of a table, those that have no feature too. */
    Vocabulary vocabulary();

    /** What the user should know of how the columns were read. */
    List<String> warnings();

    /** As in LIBSVM data and in vectors. */
    record ByIndex(List<String> warnings) implements FeatureNames {
        @Override
        public Vocabulary vocabulary() {
            return Vocabulary.NONE;
        }

        @Override
        public String name(int column) {
            return Integer.toString(column - 1);
        }

        @Override
        public ToIntFunction<String> lookUp() {
            return name -> name.matches("\\d{1,10}") ? (int) Math.min(Integer.MAX_VALUE, Long.parseLong(name) + 1) : 0;
        }
    }

    /** As in a table. */
    record ByHeading(List<String> names, Vocabulary vocabulary, List<String> warnings) implements FeatureNames {
        @Override
        public String name(int column) {
            return names.get(column - 1);
        }

        @Override
        public ToIntFunction<String> lookUp() {
            Ids known = Ids.of(names);
            return name -> known.find(name) + 1;
        }
    }
}
