package io.dualgap;

import io.dualgap.methods.Internal;
import java.io.Serializable;
import java.time.ZoneId;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Settles what a file leaves open. Everything else about a file's form is detected. Immutable. */
public final class ReadOptions implements Serializable {
    private static final ReadOptions DEFAULTS = new ReadOptions(null, false, null, null);

    private final @Nullable Character decimalMark;
    private final boolean nodeLabels;
    private final @Nullable Boolean dayFirst;

    private final @Nullable ZoneId zone;

    private ReadOptions(
            @Nullable Character decimalMark, boolean nodeLabels, @Nullable Boolean dayFirst, @Nullable ZoneId zone) {
        this.zone = zone;
        this.dayFirst = dayFirst;
        this.decimalMark = decimalMark;
        this.nodeLabels = nodeLabels;
    }

    public static ReadOptions defaults() {
        return DEFAULTS;
    }

    /** Says whether {@code '.'} or {@code ','} marks decimals, for files where only numbers like 1,234 occur. */
    public ReadOptions decimalMark(char mark) {
        InputException.require(mark == '.' || mark == ',', "the decimal mark is '.' or ',', not '" + mark + "'");
        return new ReadOptions(mark, nodeLabels, dayFirst, zone);
    }

    @Internal
    public Optional<Character> decimalMark() {
        return Optional.ofNullable(decimalMark);
    }

    /** Says whether 01/02/2024 has the day or the month first, for files in which no date shows it. */
    public ReadOptions dayFirst(boolean isDayFirst) {
        return new ReadOptions(decimalMark, nodeLabels, isDayFirst, zone);
    }

    @Internal
    public Optional<Boolean> dayFirst() {
        return Optional.ofNullable(dayFirst);
    }

    /** Says where the clocks stood that wrote times with no offset. Without it they are taken for UTC. */
    public ReadOptions zone(ZoneId local) {
        return new ReadOptions(decimalMark, nodeLabels, dayFirst, local);
    }

    @Internal
    public Optional<ZoneId> zone() {
        return Optional.ofNullable(zone);
    }

    /** Names the nodes of a GML or GraphML file by their labels instead of their ids. */
    public ReadOptions nodeLabels(boolean byLabel) {
        return new ReadOptions(decimalMark, byLabel, dayFirst, zone);
    }

    @Internal
    public boolean nodeLabels() {
        return nodeLabels;
    }
}
