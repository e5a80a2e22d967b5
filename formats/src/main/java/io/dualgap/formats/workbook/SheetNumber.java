package io.dualgap.formats.workbook;

import java.math.BigDecimal;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.reader.Cell;

/** Spells a sheet's number in full. Its format counts only where it makes it a time, or an id with leading zeros. */
final class SheetNumber {
    /** Literal text, padding, colours, conditions and locales. An elapsed time, as in [h], is none of them. */
    private static final Pattern DECORATION =
            Pattern.compile("\"[^\"]*+\"|[\\\\_*].|\\[(?!(h++|m++|s++)\\])[^\\]]*+\\]|general");

    private static final DateTimeFormatter SECONDS = DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT);
    private static final double LAST_DAY = 2_958_465;
    private static final double MAX_ELAPSED_DAYS = 366;
    private static final int MAX_PLAIN_DIGITS = 21;

    private SheetNumber() {}

    static String text(BigDecimal number, Cell cell) {
        double value = number.doubleValue();
        String format = format(cell);
        boolean date = has(format, "dy") || (has(format, "m") && !has(format, "hs"));
        if ((date || has(format, "hs")) && value >= 0 && value <= LAST_DAY) {
            return date || value > MAX_ELAPSED_DAYS ? dateTime(cell.asDate(), format) : clock(value);
        } else if (value != Math.rint(value) || Math.abs(value) >= Math.pow(10, MAX_PLAIN_DIGITS)) {
            return Double.toString(value);
        }
        String digits = value == 0 ? "0" : number.toBigInteger().toString();
        return format.matches("0++") && value >= 0
                ? "0".repeat(Math.max(0, format.length() - digits.length())) + digits
                : digits;
    }

    /** The East Asian formats of dates are built in too, and have no code in the file. */
    private static String format(Cell cell) {
        int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
        String builtIn = id == 32 || id == 33 ? "h" : (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? "d" : "";
        String code = Objects.requireNonNullElse(cell.getDataFormatString(), builtIn);
        return code.isEmpty()
                ? code
                : DECORATION.matcher(code.toLowerCase(Locale.ROOT)).replaceAll("");
    }

    private static boolean has(String format, String letters) {
        return letters.chars().anyMatch(letter -> format.indexOf(letter) >= 0);
    }

    /** Days in a double miss the second by a little, so it is rounded unless the format shows its fractions. */
    private static String dateTime(LocalDateTime stored, String format) {
        if (format.contains("s.0")) {
            return stored.toString();
        }
        LocalDateTime time = stored.plus(Duration.ofMillis(500)).truncatedTo(ChronoUnit.SECONDS);
        return !has(format, "hs") && time.toLocalTime().equals(LocalTime.MIDNIGHT)
                ? time.toLocalDate().toString()
                : SECONDS.format(time);
    }

    private static String clock(double days) {
        Duration time = Duration.ofSeconds(Math.round(days * Duration.ofDays(1).toSeconds()));
        return String.format(Locale.ROOT, "%02d:%02d:%02d", time.toHours(), time.toMinutesPart(), time.toSecondsPart());
    }
}
