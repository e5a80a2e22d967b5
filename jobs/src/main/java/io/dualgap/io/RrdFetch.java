package io.dualgap.io;

import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;

/** What {@code rrdtool fetch} prints: the names of the data sources, then lines {@code 1710324000: 1.25e+06 -nan}. */
final class RrdFetch implements ExportRows {
    private final Lines lines;
    private final List<String> sources;

    RrdFetch(InputFile file, Configuration hadoop) {
        this.lines = new Lines(file, hadoop);
        lines.nextContent("#");
        this.sources = words();
    }

    private List<String> words() {
        return Blanks.words(lines.text(), ":", InputLimits.COLUMNS);
    }

    @Override
    public List<String> series() {
        return sources;
    }

    /** Several fetches may follow one another in a file. */
    @Override
    public Optional<Row> next() {
        while (lines.nextContent("#")) {
            List<String> words = words();
            if (lines.text().indexOf(':') < 0 && !words.equals(sources)) {
                throw lines.error("expected a stamp and a colon; other data sources need a file of their own");
            } else if (!words.equals(sources)) {
                return Optional.of(new Row(lines.number(), words));
            }
        }
        return Optional.empty();
    }

    @Override
    public void close() {
        lines.close();
    }
}
