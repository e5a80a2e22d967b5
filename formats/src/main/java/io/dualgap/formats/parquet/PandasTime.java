package io.dualgap.formats.parquet;

import io.dualgap.text.Quoted;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.function.LongFunction;

/** Periods and durations, which pandas stores in Parquet as bare integers whose unit is in its notes. */
final class PandasTime {
    private static final LocalDateTime MIDNIGHT = LocalDate.EPOCH.atStartOfDay();
    private static final LocalDate FIRST_MONDAY = LocalDate.of(1969, 12, 22);

    private PandasTime() {}

    static boolean isOne(String numpyType) {
        return numpyType.startsWith("period[") || numpyType.startsWith("timedelta64[");
    }

    /** Gives a period's start, or a duration's seconds. A period of 5min counts minutes, as one of 1min does. */
    static LongFunction<Object> decoder(String numpyType) {
        return switch (numpyType.replaceFirst("\\[\\d*+", " ").replace("]", "")) {
            case "timedelta64 s" -> seconds(0);
            case "timedelta64 ms" -> seconds(3);
            case "timedelta64 us" -> seconds(6);
            case "timedelta64 ns" -> seconds(9);
            case "period s", "period S" -> MIDNIGHT::plusSeconds;
            case "period min", "period T" -> MIDNIGHT::plusMinutes;
            case "period h", "period H" -> MIDNIGHT::plusHours;
            case "period D" -> LocalDate::ofEpochDay;
            case "period W-SUN" -> FIRST_MONDAY::plusWeeks;
            case "period M" -> LocalDate.EPOCH::plusMonths;
            case "period Q-DEC" -> quarters -> LocalDate.EPOCH.plusMonths(3 * quarters);
            case "period Y-DEC", "period A-DEC" -> LocalDate.EPOCH::plusYears;
            default ->
                throw new IllegalArgumentException(
                        "its times are of the type " + Quoted.text(numpyType) + "; convert them with to_timestamp()");
        };
    }

    private static LongFunction<Object> seconds(int decimals) {
        return stored -> BigDecimal.valueOf(stored, decimals).stripTrailingZeros();
    }
}
