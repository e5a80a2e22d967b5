package io.dualgap.formats.table;

import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.NumberStyle;
import io.dualgap.formats.file.RowPlaces;
import io.dualgap.formats.file.Whitespace;
import io.dualgap.text.Ids;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table whose folders, named {@code column=value} as Spark and Hive name them, hold some of its columns. They come
 * first, and their values stay text. Where a file has a column of the same name, the file's stands.
 */
public final class PartitionedTable extends FileTable {
    private static final String NULL = "__HIVE_DEFAULT_PARTITION__";
    private static final Pattern FOLDER = Pattern.compile("([^=]++)=(.*)");

    private final FileTable files;

    public PartitionedTable(FileTable files) {
        super(files, widened(files.partFiles().get(0), files.header()));
        this.files = files;
    }

    /** The columns that the file's folders give it, outermost first. */
    public static Map<String, String> columns(InputFile file) {
        Map<String, String> columns = new LinkedHashMap<>();
        for (String folder : file.folders()) {
            Matcher parts = FOLDER.matcher(folder);
            if (parts.matches()) {
                columns.put(unescaped(parts.group(1)), parts.group(2).equals(NULL) ? "" : unescaped(parts.group(2)));
            }
        }
        return columns;
    }

    /** A plus stands for itself, and so does a percent sign that begins no escape. */
    private static String unescaped(String name) {
        return Whitespace.trim(URLDecoder.decode(
                name.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), StandardCharsets.UTF_8));
    }

    private static List<String> added(InputFile file, Header own) {
        return columns(file).keySet().stream()
                .filter(name -> own.findNamed(name) == Header.ABSENT)
                .toList();
    }

    /** A file's own header, with the columns of its folders. */
    public static Header widened(InputFile file, Header own) {
        return new Header(
                Stream.concat(added(file, own).stream(), own.names().stream()).toList());
    }

    @Override
    public String notedUnit(int column) {
        int own = files.header().names().indexOf(header().names().get(column));
        return own == Header.ABSENT ? "" : files.notedUnit(own);
    }

    @Override
    public Set<String> indexColumns() {
        return files.indexColumns();
    }

    @Override
    public List<String> vectorColumns() {
        return files.vectorColumns();
    }

    @Override
    public RowPlaces places() {
        return files.places();
    }

    @Override
    protected Opener opener() {
        Opener own = files.opener();
        return part -> new Widened(own.open(part), part.file());
    }

    private static final class Widened extends CursorView {
        private final List<String> constants;

        Widened(Cursor rows, InputFile file) {
            super(widened(file, rows.header()), rows);
            this.constants =
                    added(file, rows.header()).stream().map(columns(file)::get).toList();
        }

        @Override
        public boolean next() {
            return rows.next();
        }

        @Override
        public String text(int column) {
            return column >= constants.size()
                    ? rows.text(column - constants.size())
                    : column == Header.ABSENT ? "" : constants.get(column);
        }

        @Override
        public @Nullable Object value(int column) {
            return column >= constants.size() ? rows.value(column - constants.size()) : text(column);
        }

        @Override
        public double numberOrNaN(int column) {
            if (column >= constants.size()) {
                return rows.numberOrNaN(column - constants.size());
            }
            // Programs name these folders, so their point is a decimal one whatever the files use.
            return switch (text(column)) {
                case "true", "True" -> 1;
                case "false", "False" -> 0;
                default ->
                    NumberStyle.isNumber(text(column))
                            ? NumberStyle.POINT.parse(text(column))
                            : super.numberOrNaN(column);
            };
        }

        @Override
        public String unit(int column) {
            return column >= constants.size() ? rows.unit(column - constants.size()) : super.unit(column);
        }

        @Override
        public boolean stampsEnds() {
            return rows.stampsEnds();
        }

        @Override
        public void expect(Ids ids) {
            rows.expect(ids);
        }
    }
}
