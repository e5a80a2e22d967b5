package io.dualgap.examples;

import io.dualgap.methods.Internal;
import io.dualgap.text.Ids;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How features are named. Feature number i, from 0, is column i + 1 of a part.
 *
 * @param names a table's feature columns, or null where features go by their index
 */
@Internal
public record Features(@Nullable List<String> names) {
    public String name(int column) {
        return names == null ? Integer.toString(column - 1) : names.get(column - 1);
    }

    /** The columns of the named features, with 0 for one that the data cannot have. */
    public int[] columns(List<String> wanted) {
        if (names == null) {
            return wanted.stream()
                    .mapToInt(name ->
                            name.matches("\\d{1,10}") ? (int) Math.min(Integer.MAX_VALUE, Long.parseLong(name) + 1) : 0)
                    .toArray();
        }
        Ids known = Ids.of(names);
        return wanted.stream().mapToInt(name -> known.find(name) + 1).toArray();
    }
}
