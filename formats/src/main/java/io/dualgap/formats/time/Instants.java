package io.dualgap.formats.time;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads a time in its usual spellings, as seconds since 1970. */
public final class Instants {
    private static final String CLOCK = "(?:(?:T|,? +|[_-])(?<hour>\\d\\d?)[:.]?(?<minute>\\d\\d)"
            + "(?:[:.]?(?<second>\\d\\d(?:[.,]\\d+)?))? *(?<half>[AP]M)?)?"
            + " *(?<named>Z|[A-Z]{3,4})? *(?<zone>[+-]\\d\\d(?::?\\d\\d)?)?";
    private static final String WEEKDAY = "(?:[A-Z]{3,9},? +)?";
    private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";
    private static final Pattern NUMBER = Pattern.compile("-?\\d{1,19}(?:\\.\\d+)?(?:E\\+?\\d\\d?)?");
    private static final Pattern GROUPED_EPOCH = Pattern.compile("[12]([,.'\\h]\\d{3}){3,6}");
    private static final Pattern RUN_TOGETHER =
            Pattern.compile("((?:19|20)\\d\\d[01]\\d[0-3]\\d)((?:\\d{4}|\\d{6})(?:[+-]\\d\\d:\\d\\d)?)?");
    private static final Pattern EITHER_ORDER = date("(?<day>\\d\\d?)[/-](?<month>\\d\\d?)[/-]" + YEAR);
    private static final List<Pattern> ONE_ORDER = List.of(
            date("(?<year>\\d{4})[-/.](?<month>\\d\\d?)[-/.](?<day>\\d\\d?)"),
            date("(?<year>\\d{4})(?<month>\\d\\d)(?<day>\\d\\d)"),
            date("(?<day>\\d\\d?)\\.(?<month>\\d\\d?)\\." + YEAR),
            date(WEEKDAY + "(?<day>\\d\\d?)[ /-](?<month>[A-Z]{3,9})[ /-]" + YEAR),
            date(WEEKDAY + "(?<month>[A-Z]{3,9}) +(?<day>\\d\\d?),? +" + YEAR));

    /** The usual names that mean one offset. CST, IST and BST do not. */
    private static final Map<String, String> ZONES = Map.ofEntries(
            Map.entry("UTC", "Z"),
            Map.entry("GMT", "Z"),
            Map.entry("WET", "Z"),
            Map.entry("WEST", "+01"),
            Map.entry("CET", "+01"),
            Map.entry("CEST", "+02"),
            Map.entry("EET", "+02"),
            Map.entry("EEST", "+03"),
            Map.entry("JST", "+09"),
            Map.entry("EDT", "-04"),
            Map.entry("EST", "-05"),
            Map.entry("MDT", "-06"),
            Map.entry("MST", "-07"),
            Map.entry("PDT", "-07"),
            Map.entry("PST", "-08"));

    /** A larger number counts milliseconds or finer: as seconds it would be after the year 5000. */
    private static final double MAX_SECONDS = 1e11;

    private Instants() {}

    private static Pattern date(String pattern) {
        return Pattern.compile(pattern + CLOCK);
    }

    /** Whether the text is a date or a number, with the day or the month first. */
    public static boolean isInstant(String time) {
        return !Double.isNaN(parse(time, true)) || !Double.isNaN(parse(time, false));
    }

    /** As {@link #parse(String, boolean, ZoneId)}, in UTC. */
    public static double parse(String time, boolean dayFirst) {
        return parse(time, dayFirst, ZoneOffset.UTC);
    }

    /**
     * Returns NaN for text that is no time. A plain number counts seconds, or slots. Where the zone's clocks change, a
     * time is read by the offset that held before.
     */
    static double parse(String time, boolean dayFirst, ZoneId zone) {
        String text = spelledOut(time);
        if (NUMBER.matcher(text).matches() && !RUN_TOGETHER.matcher(text).matches()) {
            double number = Double.parseDouble(text);
            while (number > MAX_SECONDS) {
                number /= 1000;
            }
            return number;
        }
        return match(text)
                .map(match -> dayFirst || !match.pattern().equals(EITHER_ORDER)
                        ? seconds(match, "day", "month", zone)
                        : seconds(match, "month", "day", zone))
                .orElse(Double.NaN);
    }

    /** Whether the text is a date with a time of day, and does not say in which zone. */
    public static boolean isLocal(String time) {
        return match(spelledOut(time))
                .filter(match -> match.group("hour") != null && !hasOffset(match))
                .isPresent();
    }

    private static String spelledOut(String time) {
        String text = time.strip().toUpperCase(Locale.ROOT);
        if (GROUPED_EPOCH.matcher(text).matches()) {
            return text.replaceAll("\\D", "");
        }
        Matcher together = RUN_TOGETHER.matcher(text);
        return together.matches() && together.group(2) != null ? together.group(1) + "T" + together.group(2) : text;
    }

    private static Optional<Matcher> match(String text) {
        return Stream.concat(ONE_ORDER.stream(), Stream.of(EITHER_ORDER))
                .map(pattern -> pattern.matcher(text))
                .filter(Matcher::matches)
                .findFirst();
    }

    private static boolean hasOffset(Matcher match) {
        return match.group("named") != null || match.group("zone") != null;
    }

    private static double seconds(Matcher match, String dayGroup, String monthGroup, ZoneId zone) {
        int year = number(match, "year");
        int hour = number(match, "hour");
        String half = match.group("half");
        String second = Objects.requireNonNullElse(match.group("second"), "0");
        try {
            LocalDateTime local = LocalDateTime.of(
                    year >= 100 ? year : year + (year < 70 ? 2000 : 1900),
                    month(match.group(monthGroup)),
                    number(match, dayGroup),
                    half == null ? hour : hour % 12 + (half.equals("PM") ? 12 : 0),
                    number(match, "minute"));
            return local.atZone(hasOffset(match) ? offset(match) : zone).toEpochSecond()
                    + Double.parseDouble(second.replace(',', '.'));
        } catch (DateTimeException e) {
            return Double.NaN;
        }
    }

    /** An offset in digits stands, whatever name comes before it. */
    private static ZoneOffset offset(Matcher match) {
        String named = Objects.requireNonNullElse(match.group("named"), "Z");
        return ZoneOffset.of(Objects.requireNonNullElse(match.group("zone"), ZONES.getOrDefault(named, named)));
    }

    private static int number(Matcher match, String group) {
        return Integer.parseInt(Objects.requireNonNullElse(match.group(group), "0"));
    }

    private static int month(String text) {
        return Character.isDigit(text.charAt(0))
                ? Integer.parseInt(text)
                : Arrays.stream(Month.values())
                        .filter(month -> month.name().startsWith(text))
                        .mapToInt(Month::getValue)
                        .findFirst()
                        .orElse(0);
    }
}
