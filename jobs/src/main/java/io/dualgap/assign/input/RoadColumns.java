package io.dualgap.assign.input;

import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Header;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.text.Quoted;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads what a row says of its link, beside its ends, time and capacity. */
final class RoadColumns {
    private static final Column USES = Column.of("alloweduses", "alloweduse");
    private static final Pattern LINE = Pattern.compile("(?is)LINESTRING\\s*+(?:Z|M|ZM)?\\s*+\\(([^()]++)\\)");

    private final List<UserClass> classes;
    private final boolean gmns;

    /** The uses of the links that admit no class. */
    private final Set<String> unclaimed = new TreeSet<>();

    private int closed;
    private boolean usesUnread;

    RoadColumns(List<UserClass> classes, boolean gmns) {
        this.classes = classes;
        this.gmns = gmns;
    }

    /** Looks at the header, and returns what reads the current row. */
    Supplier<Road> bind(Cursor cursor) {
        DoubleSupplier b = optional(cursor, named("b", "alpha", "vdfalpha"), () -> 0.15);
        DoubleSupplier power = optional(cursor, named("power", "beta", "vdfbeta"), () -> 4);
        DoubleSupplier level = optional(cursor, gmns ? Header.ABSENT : cursor.find(Column.of("level")), () -> 1);
        DoubleSupplier nested = optional(cursor, Column.of("nested"), () -> 0);
        Supplier<double[]> charges = charges(cursor);
        int geometry = cursor.find(Column.of("geometry", "wkt"));
        return () -> new Road(
                b.getAsDouble(),
                power.getAsDouble(),
                charges.get(),
                level.getAsDouble(),
                nested.getAsDouble() > 0,
                shape(cursor.text(geometry)),
                cursor.place());
    }

    private Column named(String name, String synonym, String inGmns) {
        return gmns
                ? Column.of(name, synonym, inGmns, inGmns + "1", "bpr" + synonym)
                : Column.of(name, synonym, "bpr" + synonym);
    }

    private Supplier<double[]> charges(Cursor cursor) {
        boolean named = !classes.get(0).name().isEmpty();
        int uses = gmns || named ? cursor.find(USES) : Header.ABSENT;
        usesUnread |= uses == Header.ABSENT && cursor.header().has(USES);
        DoubleSupplier toll = optional(cursor, Column.of("toll"), () -> 0);
        DoubleSupplier length = optional(cursor, Column.of("length", "distance"), () -> 0);
        List<DoubleSupplier> tolls = classes.stream()
                .map(each -> named ? optional(cursor, cursor.header().findNamed("toll_" + each.name()), toll) : toll)
                .toList();
        return () -> {
            Set<String> allowed = UserClass.words(cursor.text(uses));
            double[] charges = Vectors.of(classes.size(), k -> {
                UserClass own = classes.get(k);
                return own.isAmong(allowed)
                        ? own.tollWeight() * tolls.get(k).getAsDouble() + own.distanceWeight() * length.getAsDouble()
                        : Double.POSITIVE_INFINITY;
            });
            if (Arrays.stream(charges).noneMatch(Double::isFinite)) {
                unclaimed.addAll(allowed);
                closed++;
            }
            return charges;
        };
    }

    List<String> warnings(String table) {
        if (usesUnread) {
            return List.of(table + ": allowed_uses is read only with --classes, so every link is open");
        }
        return closed == 0
                ? List.of()
                : List.of(table + ": " + closed + " links are closed, as they allow only " + Quoted.list(unclaimed)
                        + "; --classes can give a class these uses");
    }

    private DoubleSupplier optional(Cursor cursor, Column column, DoubleSupplier usual) {
        return optional(cursor, cursor.find(column), usual);
    }

    /** Reads the current row's number in a column, or the usual one if it has none. */
    private DoubleSupplier optional(Cursor cursor, int index, DoubleSupplier usual) {
        return () -> (gmns
                        ? Cursor.isMissing(cursor.text(index))
                        : cursor.text(index).isEmpty())
                ? usual.getAsDouble()
                : cursor.nonNegative(index);
    }

    /** The points of a line in well-known text. Any other geometry gives none, and so a straight line. */
    private static double[][] shape(String text) {
        Matcher line = LINE.matcher(text);
        if (!line.matches()) {
            return new double[0][];
        }
        try {
            double[][] points = Arrays.stream(line.group(1).split(","))
                    .map(point -> Arrays.stream(point.strip().split("\\s+"))
                            .limit(2)
                            .mapToDouble(Double::parseDouble)
                            .toArray())
                    .toArray(double[][]::new);
            return points.length > 1 && Arrays.stream(points).allMatch(xy -> xy.length == 2 && Vectors.isFinite(xy))
                    ? points
                    : new double[0][];
        } catch (NumberFormatException notCoordinates) {
            return new double[0][];
        }
    }
}
