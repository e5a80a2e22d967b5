package io.dualgap.report;

import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** One inline picture, in which users' text stays text. */
final class Svg {
    private final StringBuilder markup = new StringBuilder();

    Svg(int width, int height, String description) {
        add("<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">\n", width, height, Html.escape(description));
    }

    /** Appends markup. The values must already be escaped. */
    @SuppressWarnings("AnnotateFormatMethod") // The annotation would be the only use of its library.
    void add(String pattern, Object... values) {
        markup.append(String.format(Locale.ROOT, pattern, values));
    }

    void text(double x, double y, String anchor, String text) {
        add("<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>", x, y, anchor, Html.escape(text));
    }

    /** Text that reads from bottom to top. */
    void upright(double x, double y, String anchor, String text) {
        add("<g transform=\"rotate(-90)\">");
        text(-y, x, anchor, text);
        add("</g>\n");
    }

    static String shortened(String text, int length) {
        return text.codePointCount(0, text.length()) <= length
                ? text
                : text.substring(0, text.offsetByCodePoints(0, length - 1)) + "…";
    }

    /** The finished picture, above the meaning of each colour class. */
    String withLegend(Map<String, String> meanings) {
        String legend = meanings.entrySet().stream()
                .map(entry ->
                        "<span><i class=\"" + entry.getKey() + "\"></i>" + Html.escape(entry.getValue()) + "</span>")
                .collect(Collectors.joining(" "));
        return markup + "</svg>" + (legend.isEmpty() ? "" : "<p class=\"legend\">" + legend + "</p>");
    }
}
