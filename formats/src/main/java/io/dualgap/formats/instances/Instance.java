package io.dualgap.formats.instances;

import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.InputLimits;
import io.dualgap.formats.file.NumberStyle;
import io.dualgap.formats.file.Whitespace;
import io.dualgap.text.Quoted;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The links and demands in one file of a library of network instances, such as SNDlib or REPETITA. */
final class Instance {
    private static final int BYTES_OF_ROW = 400;

    private final InputFile file;
    private final NumberStyle numbers;
    private final List<Line> links = new ArrayList<>();
    private final Map<List<String>, Line> demands = new LinkedHashMap<>();
    private String time = "";
    private String unit = "";

    /** A row of a table, and the line that it comes from. */
    record Line(long number, List<Object> cells) {}

    Instance(InputFile file, NumberStyle numbers) {
        this.file = file;
        this.numbers = numbers;
    }

    double number(long line, String what, String text) {
        return numbers.parseNonNegative(text, what, cause -> file.error(line, cause));
    }

    void addLink(long line, List<Object> cells) {
        checkHeld(line);
        links.add(new Line(line, cells));
    }

    /** Both libraries may list several demands between two nodes. They add up. */
    void addDemand(long line, String src, String dst, double volume) {
        checkHeld(line);
        demands.merge(
                List.of(src, dst),
                new Line(line, List.of(src, dst, volume)),
                (first, more) -> new Line(first.number, List.of(src, dst, (Double) first.cells.get(2) + volume)));
    }

    private void checkHeld(long line) {
        long held = (long) links.size() + demands.size();
        InputLimits.checkHeld(held, BYTES_OF_ROW, "links and demands", cause -> file.error(line, cause));
    }

    /** Keeps the time and the unit, and ignores the rest. */
    void describe(String key, String value) {
        if (key.equalsIgnoreCase("time")) {
            time = Whitespace.trim(value);
        } else if (key.equalsIgnoreCase("unit")) {
            unit = Whitespace.trim(value);
        }
    }

    /** That of the demands, or "". */
    String unit() {
        return unit;
    }

    List<Line> links() {
        return links;
    }

    /** Rows {@code src,dst,demand}. */
    List<Line> demands() {
        return List.copyOf(demands.values());
    }

    /** Rows {@code src,dst,demand,time}, for a series whose first matrix is in the given unit. */
    List<Line> timedDemands(String unitOfSeries) {
        if (!unit.isEmpty() && !unitOfSeries.isEmpty() && !unit.equalsIgnoreCase(unitOfSeries)) {
            throw file.error(
                    1,
                    "the matrices of a series need one unit, but this one is in " + Quoted.text(unit)
                            + " and the first in " + Quoted.text(unitOfSeries));
        }
        if (time.isEmpty()) {
            throw file.error(1, "the matrices of a series each need a time, but this one states none");
        }
        return demands.values().stream()
                .map(row -> new Line(
                        row.number,
                        Stream.<Object>concat(row.cells.stream(), Stream.of(time))
                                .toList()))
                .toList();
    }
}
