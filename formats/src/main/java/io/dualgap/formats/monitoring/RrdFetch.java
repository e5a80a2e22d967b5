package io.dualgap.formats.monitoring;

import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.InputLimits;
import io.dualgap.formats.file.Lines;
import io.dualgap.formats.file.Whitespace;
import io.dualgap.formats.table.Column;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Row;

/** What {@code rrdtool fetch} prints: the names of the data sources, then lines {@code 1710324000: 1.25e+06 -nan}. */
final class RrdFetch implements ExportRows {
    private static final Pattern STAMPED = Pattern.compile("\\d+:");

    private final Lines lines;
    private final List<String> sources;

    RrdFetch(InputFile file, Configuration hadoop) {
        this.lines = new Lines(file, hadoop);
        lines.nextContent("#");
        this.sources = names();
    }

    /** Early releases have a name for the stamps too. */
    private List<String> names() {
        List<String> names = Whitespace.words(lines.text(), "", InputLimits.COLUMNS);
        return names.size() > 1 && Column.TIME.matches(names.get(0)) ? names.subList(1, names.size()) : names;
    }

    @Override
    public List<String> series() {
        return sources;
    }

    /** Several fetches may follow one another in a file. */
    @Override
    public Optional<Row> next() {
        while (lines.nextContent("#")) {
            if (STAMPED.matcher(lines.text()).lookingAt()) {
                return Optional.of(new Row(lines.number(), Whitespace.words(lines.text(), ":", InputLimits.COLUMNS)));
            } else if (!names().equals(sources)) {
                throw lines.error("expected a stamp and a colon; other data sources need a file of their own");
            }
        }
        return Optional.empty();
    }

    @Override
    public void close() {
        lines.close();
    }
}
