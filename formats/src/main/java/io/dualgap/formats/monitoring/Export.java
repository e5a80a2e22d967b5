package io.dualgap.formats.monitoring;

import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.FilePart;
import io.dualgap.formats.table.Layout;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** The files of monitoring tools that are no delimited tables. Each is read as a time and a column for each series. */
public enum Export {
    RRD_FETCH("the output of rrdtool fetch", "(#.*+\\s*+){0,50}[^\\n,;]++\\s++\\d{9,11}:\\h", RrdFetch::new),
    XPORT_XML("the output of rrdtool xport", "(<\\?xml[^>]*>\\s*)?<xport>", XportXml::new),
    XPORT_JSON("the output of rrdtool xport", "\\{\\s*(\"?about\"?\\s*:.*,\\s*)?\"?meta\"?\\s*:", XportJson::new),
    MRTG_LOG("an MRTG log", "\\d{9,11}(\\h+-?\\d+){2}\\h*\\n\\s*\\d{9,11}(\\h+[\\d.]+){4}\\h*(\\n|$)", MrtgLog::new);

    /** Enough for the names of some thousand data sources. */
    private static final int HEAD = 1 << 17;

    private final String description;

    @SuppressWarnings("ImmutableEnumChecker") // A constructor has no state.
    private final BiFunction<InputFile, Configuration, ExportRows> opener;

    private final Pattern beginning;

    Export(String description, String beginning, BiFunction<InputFile, Configuration, ExportRows> opener) {
        this.description = description;
        this.beginning = Pattern.compile(beginning);
        this.opener = opener;
    }

    public static Optional<Export> of(InputFile file, Configuration hadoop) {
        String head = file.head(hadoop, HEAD).stripLeading();
        return Stream.of(values())
                .filter(export -> export.beginning.matcher(head).lookingAt())
                .findFirst();
    }

    /** Refuses a file that stands where another kind of table is expected. */
    public Cursor open(FilePart part, Layout layout) {
        Cursor cursor = new ExportCursor(opener.apply(part.file(), part.hadoop()), part);
        if (!layout.test().accepts(cursor.header())) {
            cursor.close();
            throw part.file().error(1, "this is " + description + "; expected the columns " + layout.description());
        }
        return cursor;
    }
}
