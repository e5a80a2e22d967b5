package io.dualgap.formats.monitoring;

import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.file.Lines;
import io.dualgap.formats.file.Whitespace;
import io.dualgap.text.RateUnit;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Row;

/**
 * An MRTG log. Its first line holds the last poll's counters. The others, newest first and ever further apart, hold a
 * stamp, the mean bytes a second in and out, and their maxima. A log always has about 2,500 lines, so it is read whole.
 */
final class MrtgLog implements ExportRows {
    private static final int MAX_LINES = 100_000;
    private static final int FIELDS = 5;
    private static final int USUAL_STEP = 300;

    /** The newest lines bear the times of the last two polls, and the rest those of a grid. */
    private static final int POLLS = 2;

    private final Iterator<Entry> entries;

    private record Entry(long line, long stamp, BigDecimal in, BigDecimal out) {
        Row inBits() {
            BigDecimal bits = BigDecimal.valueOf(Byte.SIZE);
            return new Row(
                    line,
                    List.of(
                            Long.toString(stamp),
                            in.multiply(bits).toPlainString(),
                            out.multiply(bits).toPlainString()));
        }
    }

    MrtgLog(InputFile file, Configuration hadoop) {
        List<Entry> all = new ArrayList<>();
        try (Lines lines = new Lines(file, hadoop)) {
            lines.nextContent("#");
            while (lines.nextContent("#")) {
                Entry entry = entry(lines);
                if (all.size() == MAX_LINES) {
                    throw lines.error("an MRTG log has far fewer than " + MAX_LINES + " lines");
                } else if (all.isEmpty() || entry.stamp < all.get(all.size() - 1).stamp) {
                    all.add(entry);
                } else if (entry.stamp > all.get(all.size() - 1).stamp) {
                    throw lines.error("the stamps of an MRTG log must fall from line to line");
                }
            }
        }
        this.entries = onGrid(withoutPadding(all), all).iterator();
    }

    private static Entry entry(Lines lines) {
        List<String> words = Whitespace.words(lines.text(), "", FIELDS + 1);
        if (words.size() != FIELDS
                || !words.get(0).matches("\\d{1,11}")
                || !words.stream().allMatch(word -> word.matches("-?\\d{1,30}(\\.\\d{1,30})?"))) {
            throw lines.error("expected five numbers: a stamp, the means in and out, and their maxima");
        }
        return new Entry(
                lines.number(),
                Long.parseLong(words.get(0)),
                new BigDecimal(words.get(1)),
                new BigDecimal(words.get(2)));
    }

    /** A new log is filled with zeros, two years back. */
    private static List<Entry> withoutPadding(List<Entry> entries) {
        int end = entries.size();
        while (end > 0
                && entries.get(end - 1).in.signum() == 0
                && entries.get(end - 1).out.signum() == 0) {
            end--;
        }
        return entries.subList(0, end);
    }

    /** Each target is polled at its own second, so only the grid is common to a folder's logs. */
    private static List<Entry> onGrid(List<Entry> entries, List<Entry> all) {
        if (all.size() < POLLS + 2) {
            return entries;
        }
        long origin = all.get(POLLS).stamp;
        long step = Math.min(USUAL_STEP, origin - all.get(POLLS + 1).stamp);
        return entries.stream()
                .filter(entry -> entry.stamp <= origin || (entry.stamp - origin) % step == 0)
                .toList();
    }

    @Override
    public List<String> series() {
        return List.of("in", "out");
    }

    @Override
    public Optional<Row> next() {
        return entries.hasNext() ? Optional.of(entries.next().inBits()) : Optional.empty();
    }

    @Override
    public String unit() {
        return RateUnit.BITS.toString();
    }

    @Override
    public List<String> notes() {
        return List.of("MRTG's bytes a second are read as bit/s, without the zeros from before a log began or the polls"
                + " after its last full interval");
    }

    @Override
    public void close() {}
}
