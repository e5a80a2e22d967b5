package io.dualgap.telemetry;

import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Cursor;
import io.dualgap.telemetry.ReadingFormats.ColumnReader;
import io.dualgap.text.Quoted;
import io.dualgap.text.RateUnit;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Rates as cells. The common unit is known only once every file is read, so a cell keeps its number as written, and its
 * index holds both its row of the routing matrix and the notation: how its unit was stated.
 */
final class RateCells {
    /** The notation of a number with no unit. Those below are the codes of a column's unit. */
    static final int BARE = RateUnit.CODES;

    /** The notation of a cell that carried its own unit, and is now in bit/s. */
    static final int FORMATTED = BARE + 1;

    static final int NOTATIONS = FORMATTED + 1;

    /** Netdata's chart of an interface is in kbit/s, and draws what is sent below the axis. */
    private static final Set<String> NETDATA = Set.of("time", "received", "sent");

    /** Units of traffic that do not say enough to be converted. */
    private static final Pattern VAGUE_UNIT = Pattern.compile("(?i)[kmgt]|[kmgt]?(i?b|[bp]ps|bits?|bytes?)");

    private final Cursor cursor;
    private final boolean netdata;
    private final int unitColumn;
    private final Map<String, Integer> unitsOfRows = new LinkedHashMap<>();

    private RateCells(Cursor cursor) {
        this.cursor = cursor;
        this.netdata = cursor.header().names().stream()
                .filter(name -> !name.isEmpty())
                .map(name -> name.toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet())
                .equals(NETDATA);
        this.unitColumn = cursor.find(Column.UNIT);
        if (netdata) {
            cursor.note("Netdata's received and sent are read as kbit/s, whatever the sign of sent");
        }
    }

    static int row(long index) {
        return (int) (index / NOTATIONS);
    }

    static int notation(long index) {
        return (int) (index % NOTATIONS);
    }

    static Optional<RateUnit> unit(int notation) {
        return notation == BARE
                ? Optional.empty()
                : Optional.of(notation == FORMATTED ? RateUnit.BITS : RateUnit.ofCode(notation));
    }

    static IntFunction<ColumnReader> bind(Cursor cursor) {
        return new RateCells(cursor)::reader;
    }

    private ColumnReader reader(int column) {
        boolean mirrored = netdata && column == cursor.header().findNamed("sent");
        int usual = netdata ? RateUnit.KILOBITS.code() : notationOf(cursor.unit(column));
        notePercentages(cursor.unit(column));
        return (row, sink) -> {
            long index = (long) row * NOTATIONS;
            if (cursor.isUnread(column)) {
                return;
            }
            OptionalDouble formatted = cursor.formattedRate(column);
            if (formatted.isPresent()) {
                sink.add(0, index + FORMATTED, formatted.getAsDouble());
            } else {
                double value = cursor.numberOrNaN(column);
                sink.add(0, index + notationOfRow(usual), mirrored ? Math.abs(value) : value);
            }
        };
    }

    private void notePercentages(String unit) {
        if (unit.equals("%") || unit.equalsIgnoreCase("percent")) {
            cursor.note("readings in % are taken as traffic, which is right only if all links have one capacity;"
                    + " otherwise multiply each by its link's");
        }
    }

    private static int notationOf(String unit) {
        return RateUnit.parse(unit).map(RateUnit::code).orElse(BARE);
    }

    /** Rates can be brought to one unit, but not together with anything else. A column with no rates is not read. */
    private int notationOfRow(int usual) {
        String unit = cursor.text(unitColumn);
        if (unit.isEmpty()) {
            return usual;
        }
        Integer known = unitsOfRows.get(unit);
        int notation = known == null ? notationOf(unit) : known;
        if (known == null) {
            unitsOfRows.put(unit, notation);
            notePercentages(unit);
            if ((notation == BARE) != (unitsOfRows.values().iterator().next() == BARE)
                    || (unitsOfRows.size() > 1
                            && notation == BARE
                            && VAGUE_UNIT.matcher(unit).matches())) {
                throw cursor.error("the units " + Quoted.list(unitsOfRows.keySet()) + " cannot be converted");
            }
        }
        return notation == BARE ? usual : notation;
    }
}
