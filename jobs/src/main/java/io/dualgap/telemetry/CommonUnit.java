package io.dualgap.telemetry;

import io.dualgap.text.RateUnit;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The unit that all rates are brought to. It is the one that the loads' columns state, or else the totals', so that
 * their numbers stay as they are; and bit/s where those differ or cells carry their own.
 *
 * @param unit empty if no table states one
 */
record CommonUnit(Optional<RateUnit> unit, List<String> warnings) {
    /** Converts a reading. */
    @FunctionalInterface
    interface Conversion extends Serializable {
        double apply(int notation, double value);
    }

    /** The loads come first. */
    static CommonUnit of(List<RateTable> tables) {
        Optional<RateUnit> common = tables.stream()
                .map(CommonUnit::stated)
                .filter(units -> !units.isEmpty())
                .map(units -> units.size() == 1 ? units.get(0) : RateUnit.BITS)
                .findFirst();
        List<String> warnings = new ArrayList<>();
        common.ifPresent(unit -> tables.forEach(table -> check(table, unit, warnings)));
        return new CommonUnit(common, warnings);
    }

    private static List<RateUnit> stated(RateTable table) {
        return IntStream.range(0, RateCells.NOTATIONS)
                .filter(table.survey()::uses)
                .mapToObj(RateCells::unit)
                .flatMap(Optional::stream)
                .distinct()
                .toList();
    }

    private static void check(RateTable table, RateUnit common, List<String> warnings) {
        List<RateUnit> stated = stated(table);
        boolean bare = table.survey().uses(RateCells.BARE);
        boolean formatted = table.survey().uses(RateCells.FORMATTED);
        boolean converted = formatted || stated.stream().anyMatch(unit -> !unit.equals(common));
        if (bare && converted) {
            throw table.cells()
                    .places()
                    .error(
                            table.survey().firstUse(RateCells.BARE),
                            "a reading has no unit, while others in the table are converted from theirs; "
                                    + "give each its unit");
        } else if (bare) {
            warnings.add(table.cells().name() + ": readings that state no unit are taken to be in " + common);
        } else if (converted) {
            warnings.add(table.cells().name() + ": readings in "
                    + (formatted
                            ? "their own units"
                            : stated.stream().map(RateUnit::toString).collect(Collectors.joining(", ")))
                    + " are converted to " + common + ", the unit of the results");
        }
    }

    Conversion conversion() {
        RateUnit target = unit.orElse(RateUnit.BITS);
        return (notation, value) -> notation == RateCells.BARE
                ? value
                : RateCells.unit(notation).orElseThrow().convert(value, target);
    }
}
