package io.dualgap.assign.input;

import io.dualgap.InputException;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.table.Table;
import io.dualgap.text.Quoted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Travellers who weigh a link alike.
 *
 * @param pce the cars that one of its vehicles counts as
 * @param share what its trips are multiplied by
 * @param uses the words, in lower case, by which a link's {@code allowed_uses} admit it
 */
public record UserClass(
        String name, double tollWeight, double distanceWeight, double pce, OptionalDouble share, Set<String> uses) {
    private static final Column NAME = Column.of("class", "userclass", "vehicleclass", "name");
    private static final Column VALUE_OF_TIME = Column.of("valueoftime", "vot");
    private static final Column TOLL_WEIGHT = Column.of("tollweight");
    private static final Column DISTANCE_WEIGHT = Column.of("distanceweight");
    private static final Column PCE = Column.of("pce", "pcu", "carequivalent", "carequivalents");
    private static final Column SHARE = Column.of("share", "factor");
    private static final Column USES = Column.of("uses", "use");
    private static final List<Column> OPTIONAL = List.of(VALUE_OF_TIME, TOLL_WEIGHT, DISTANCE_WEIGHT, PCE, SHARE, USES);

    public static final Layout LAYOUT = new Layout(
            "class, and one of value_of_time, toll_weight, distance_weight, pce, share and uses",
            header -> header.has(NAME) && OPTIONAL.stream().anyMatch(header::has));

    /** The one class of a model that names none. */
    public static UserClass cars(double tollWeight, double distanceWeight) {
        return new UserClass(
                "", tollWeight, distanceWeight, 1, OptionalDouble.empty(), Set.of("auto", "car", "sov", "drive"));
    }

    /** Weights that the table leaves out are those of {@code usual}. */
    public static List<UserClass> read(Table table, UserClass usual) {
        List<UserClass> classes = new ArrayList<>();
        table.forEachPart(cursor -> {
            int name = cursor.find(NAME);
            while (cursor.next()) {
                String own = cursor.id(name);
                if (classes.stream().anyMatch(other -> other.name.equalsIgnoreCase(own))) {
                    throw cursor.error("class " + Quoted.text(own) + " is listed twice");
                }
                classes.add(ofRow(cursor, own, usual));
            }
        });
        InputException.require(!classes.isEmpty(), table.name() + ": there are no classes");
        return classes;
    }

    /** A warning for each column or unit that is not read, as every one is optional and a slip would pass unseen. */
    public static List<String> unreadColumns(Table table) {
        List<String> warnings = table.header().names().stream()
                .filter(heading -> !heading.isEmpty() && !NAME.matches(heading))
                .filter(heading -> OPTIONAL.stream().noneMatch(column -> column.matches(heading)))
                .map(heading -> table.name() + ": the column " + Quoted.text(heading) + " is not read")
                .collect(Collectors.toCollection(ArrayList::new));
        String unit = table.header().unit(VALUE_OF_TIME);
        if (unit.matches(".*(/|per ).*")) {
            warnings.add(table.name() + ": the unit " + Quoted.text(unit)
                    + " is not converted; a value of time is money for one unit of the links' time");
        }
        return warnings;
    }

    private static UserClass ofRow(Cursor row, String name, UserClass usual) {
        OptionalDouble valueOfTime = number(row, VALUE_OF_TIME);
        OptionalDouble tollWeight = number(row, TOLL_WEIGHT);
        double pce = number(row, PCE).orElse(1);
        if (valueOfTime.isPresent() && tollWeight.isPresent()) {
            throw row.error("give value_of_time or toll_weight, which is 1 / value_of_time, but not both");
        } else if (pce == 0 || !Double.isFinite(1 / valueOfTime.orElse(1))) {
            throw row.error("pce and value_of_time must be above 0");
        }
        Set<String> uses = words(row.text(row.find(USES)));
        return new UserClass(
                name,
                valueOfTime.isPresent() ? 1 / valueOfTime.getAsDouble() : tollWeight.orElse(usual.tollWeight),
                number(row, DISTANCE_WEIGHT).orElse(usual.distanceWeight),
                pce,
                number(row, SHARE),
                uses.isEmpty() ? Set.of(name.toLowerCase(Locale.ROOT)) : uses);
    }

    private static OptionalDouble number(Cursor row, Column column) {
        int index = row.find(column);
        return row.text(index).isEmpty()
                ? OptionalDouble.empty()
                : OptionalDouble.of(row.nonNegative(index) / (row.unit(index).equals("%") ? 100 : 1));
    }

    /** Those of a cell that lists uses. */
    static Set<String> words(String cell) {
        return Cursor.isMissing(cell) && !cell.equalsIgnoreCase("none")
                ? Set.of()
                : Arrays.stream(cell.toLowerCase(Locale.ROOT).split("[,;|]"))
                        .map(String::strip)
                        .filter(word -> !word.isEmpty())
                        .collect(Collectors.toSet());
    }

    boolean isAmong(Set<String> allowed) {
        return allowed.isEmpty() || allowed.contains("all") || allowed.stream().anyMatch(uses::contains);
    }
}
