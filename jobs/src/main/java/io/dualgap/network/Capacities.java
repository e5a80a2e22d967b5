package io.dualgap.network;

import io.dualgap.formats.table.Cursor;
import io.dualgap.text.RateUnit;
import java.util.Optional;
import java.util.OptionalDouble;

/** Reads the capacities of a table of links in one unit: that of the first, or bit/s if that is like 10 Gb/s. */
final class Capacities {
    private Optional<RateUnit> unit = Optional.empty();
    private boolean bare;

    /** NaN if the cell is missing. */
    double read(Cursor cursor, int column) {
        OptionalDouble formatted = cursor.formattedRate(column);
        if (formatted.isEmpty() && Double.isNaN(cursor.numberOrNaN(column))) {
            return Double.NaN;
        }
        double capacity = formatted.orElseGet(() -> cursor.nonNegative(column));
        if (capacity < 0) {
            throw cursor.error("the capacity is negative");
        }
        Optional<RateUnit> own =
                formatted.isPresent() ? Optional.of(RateUnit.BITS) : RateUnit.parse(cursor.unit(column));
        unit = unit.or(() -> own);
        bare |= own.isEmpty() && capacity > 0;
        if (bare && unit.isPresent()) {
            throw cursor.error("some capacities have a unit and some have none; give each its unit");
        }
        return own.map(stated -> stated.convert(capacity, unit.orElseThrow())).orElse(capacity);
    }

    Optional<RateUnit> unit() {
        return unit;
    }
}
