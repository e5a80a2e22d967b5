package io.dualgap.formats.delimited;

import com.univocity.parsers.csv.CsvParser;
import io.dualgap.InputException;
import io.dualgap.ReadOptions;
import io.dualgap.formats.file.FileHead;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.InputLimits;
import io.dualgap.formats.file.Lines;
import io.dualgap.formats.file.NumberStyle;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.FormattedRate;
import io.dualgap.formats.table.Header;
import io.dualgap.formats.table.Layout;
import io.dualgap.formats.time.Instants;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/**
 * How a text table is written, as its first lines show.
 *
 * @param headerLine the header's line, from 1
 * @param square whether it has ids along both edges, for {@link SquareCursor} to read
 * @param units the cells of a row of units below the header, or none
 * @param titleUnit the unit that the title gives to every column, or ""
 */
public record Dialect(
        Delimiter delimiter,
        int headerLine,
        Header header,
        NumberStyle numbers,
        boolean square,
        List<String> units,
        String titleUnit)
        implements Serializable {
    private static final int MAX_TITLE_LINES = 50;
    private static final int SAMPLE_LINES = 500;
    private static final int SAMPLE_CHARACTERS = 1 << 20;
    private static final int SAMPLE_CELLS = 5000;
    private static final int SPARE_COLUMNS = 1024;

    /** Decides whether a line is the header, given the lines below it. */
    private interface Trial {
        Optional<Header> headerOf(List<String> cells, Delimiter delimiter, List<String> body);
    }

    /** Puts a trial to each line that could be the header. */
    private interface Search {
        Optional<Dialect> by(Trial trial, boolean square);
    }

    static Dialect detect(InputFile file, Configuration hadoop, Layout layout, ReadOptions options) {
        List<String> lines = sample(file, hadoop);
        if (file.isFrame()) {
            return find(layout, (trial, square) -> ofFrame(lines, trial, square, options))
                    .orElseThrow(() -> noHeader(file, lines, layout));
        }
        Dialect found = find(layout, (trial, square) -> search(lines, trial, square, options))
                .or(() -> ofOneColumn(lines, layout, options))
                .orElseThrow(() -> noHeader(file, lines, layout));
        return file.isSheet() ? found.with(NumberStyle.ofSheet(options)) : found;
    }

    /** A frame has no title and no row of units, and its own numbers are written as a sheet's are. */
    private static Optional<Dialect> ofFrame(List<String> lines, Trial trial, boolean square, ReadOptions options) {
        return lines.stream()
                .findFirst()
                .map(Delimiter.COMMA::split)
                .filter(cells -> !cells.isEmpty())
                .flatMap(cells -> trial.headerOf(cells, Delimiter.COMMA, lines.subList(1, lines.size())))
                .map(header ->
                        new Dialect(Delimiter.COMMA, 1, header, NumberStyle.ofSheet(options), square, List.of(), ""));
    }

    /** A lone heading could not be told from a title, so it must be the first line. A comma may then be a number's. */
    private static Optional<Dialect> ofOneColumn(List<String> lines, Layout layout, ReadOptions options) {
        return lines.stream()
                .findFirst()
                .map(line -> new Header(Delimiter.TAB.split(line)))
                .filter(header -> header.size() == 1 && layout.test().accepts(header))
                .map(header -> new Dialect(
                        Delimiter.TAB,
                        1,
                        header,
                        NumberStyle.of(lines.subList(1, lines.size()), options),
                        false,
                        List.of(),
                        ""));
    }

    private Dialect with(NumberStyle style) {
        return new Dialect(delimiter, headerLine, header, style, square, units, titleUnit);
    }

    /** Whether the file has the layout's header outside a comment. */
    public static boolean hasHeader(InputFile file, Configuration hadoop, Layout layout) {
        List<String> lines = sample(file, hadoop).stream()
                .filter(line -> !FileHead.hasCommentMark(line))
                .toList();
        return find(layout, (trial, square) -> search(lines, trial, square, ReadOptions.defaults()))
                .isPresent();
    }

    private static Optional<Dialect> find(Layout layout, Search search) {
        return search.by(named(layout.preferred()), false)
                .or(() -> search.by(named(layout.test()), false))
                .or(() -> layout.square().cells().isPresent() ? search.by(SquareCursor::edge, true) : Optional.empty())
                .or(() -> search.by(timeIndexed(layout.test()), false));
    }

    /** pandas writes no heading above an index of dates that has no name. */
    private static Trial timeIndexed(Layout.HeaderTest test) {
        return (cells, delimiter, body) -> {
            boolean dated = !new Header(cells).isNamed(0)
                    && body.stream()
                            .filter(line -> !line.isBlank())
                            .limit(1)
                            .flatMap(line -> delimiter.split(line).stream().limit(1))
                            .anyMatch(first -> Instants.isInstant(first) && !NumberStyle.isNumber(first));
            return Optional.of(new Header(Stream.concat(
                                    Stream.of(Column.TIME.name()),
                                    cells.stream().skip(1))
                            .toList()))
                    .filter(header -> dated && test.accepts(header));
        };
    }

    private static Trial named(Layout.HeaderTest test) {
        return (cells, delimiter, body) -> Optional.of(new Header(withoutCommentMark(cells, delimiter, body)))
                .filter(header -> !isAnnotation(cells.get(0)) && test.accepts(header));
    }

    /** Whether a row that begins so describes the columns of InfluxDB's annotated CSV. */
    static boolean isAnnotation(String first) {
        return first.equals("#datatype") || first.equals("#group") || first.equals("#default");
    }

    /** Cacti's title has the label of its graph's axis. */
    private static String titleUnit(List<String> title, Delimiter delimiter) {
        return title.stream()
                .map(delimiter::split)
                .filter(cells -> cells.size() > 1 && cells.get(0).equalsIgnoreCase("Vertical Label"))
                .map(cells -> cells.get(1))
                .findFirst()
                .orElse("");
    }

    private static Optional<Dialect> search(List<String> lines, Trial trial, boolean square, ReadOptions options) {
        for (List<Delimiter> delimiters : Delimiter.IN_ORDER_OF_TRIAL) {
            for (int line = 0; line < Math.min(lines.size(), MAX_TITLE_LINES + 1); line++) {
                List<String> body = lines.subList(line + 1, lines.size());
                for (Delimiter delimiter : delimiters) {
                    List<String> cells = delimiter.split(lines.get(line));
                    Optional<Header> header =
                            cells.size() > 1 ? trial.headerOf(cells, delimiter, body) : Optional.empty();
                    if (header.isPresent()) {
                        return Optional.of(new Dialect(
                                delimiter,
                                line + 1,
                                header.get(),
                                numberStyle(header.get(), square, body, delimiter, options),
                                square,
                                square ? List.of() : new NonDataRows(header.get()).units(body, delimiter),
                                titleUnit(lines.subList(0, line), delimiter)));
                    }
                }
            }
        }
        return Optional.empty();
    }

    /** Whole lines: enough for a title and some rows, and at least two rows below a header of any length. */
    private static List<String> sample(InputFile file, Configuration hadoop) {
        List<String> lines = new ArrayList<>();
        try (Lines text = new Lines(file, hadoop)) {
            for (int size = 0, beyond = 0; lines.size() < SAMPLE_LINES && beyond < 3 && text.next(); ) {
                lines.add(text.whole());
                size += text.whole().length();
                beyond += size > SAMPLE_CHARACTERS ? 1 : 0;
            }
        }
        return lines;
    }

    /** In "# src dst" the mark is no column, unless the rows have a cell for it. */
    private static List<String> withoutCommentMark(List<String> cells, Delimiter delimiter, List<String> body) {
        boolean mark = cells.get(0).matches("#++|%++|//")
                && body.stream()
                        .filter(line ->
                                !line.isBlank() && !line.startsWith(cells.get(0).substring(0, 1)))
                        .allMatch(line -> delimiter.split(line).size() < cells.size());
        return mark ? List.copyOf(cells.subList(1, cells.size())) : cells;
    }

    /** An id such as 1.1, or a time such as 08.15, says nothing of how numbers are written. */
    private static NumberStyle numberStyle(
            Header header, boolean square, List<String> body, Delimiter delimiter, ReadOptions options) {
        Set<Integer> ids = square || header.find(Column.TIME) == 0 ? new HashSet<>(Set.of(0)) : new HashSet<>();
        Stream.of(Column.LINK, Column.SERIES, Column.SRC, Column.DST, Column.NODE)
                .map(header::find)
                .forEach(ids::add);
        List<String> cells = new ArrayList<>();
        for (int line = 0; line < body.size() && cells.size() < SAMPLE_CELLS; line++) {
            if (body.get(line).indexOf('.') >= 0
                    || body.get(line).indexOf(delimiter == Delimiter.COMMA ? '"' : ',') >= 0) {
                List<String> row = delimiter.split(body.get(line));
                IntStream.range(0, row.size())
                        .filter(column -> !ids.contains(column))
                        .mapToObj(row::get)
                        .map(FormattedRate::amountIn)
                        .forEach(cells::add);
            }
        }
        NumberStyle style = NumberStyle.of(cells, options);
        return style == NumberStyle.UNKNOWN && delimiter == Delimiter.SEMICOLON ? NumberStyle.DOUBTFUL : style;
    }

    /** Blames the first line that has a delimiter, which a title seldom has. */
    private static InputException noHeader(InputFile file, List<String> lines, Layout layout) {
        Optional<Integer> blamed = IntStream.range(0, lines.size())
                .filter(line -> !lines.get(line).isBlank())
                .boxed()
                .min(Comparator.comparing((Integer line) -> line > MAX_TITLE_LINES || !isDelimited(lines.get(line))));
        if (blamed.isEmpty()) {
            return file.error(1, "the file is empty; expected the columns " + layout.description());
        }
        String text = lines.get(blamed.get());
        List<String> cells = Delimiter.likeliest(text).split(text);
        return cells.isEmpty()
                ? file.error(
                        blamed.get() + 1L,
                        "over " + InputLimits.COLUMNS + " cells, or a cell of over " + InputLimits.CELL + " characters")
                : layout.mismatch(file.beforeLine() + (blamed.get() + 1), new Header(cells));
    }

    private static boolean isDelimited(String line) {
        return Delimiter.IN_ORDER_OF_TRIAL.get(0).stream().anyMatch(each -> each.count(line) > 0);
    }

    CsvParser parser() {
        int cells = (delimiter == Delimiter.SPACES ? 64 : 1) * header.size() + SPARE_COLUMNS;
        return delimiter.parser(Math.min(cells, 2 * InputLimits.COLUMNS), InputLimits.CELL, InputFile.BUFFER);
    }
}
