package io.dualgap.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/** Markup in which users' text stays text. */
public final class Html {
    private Html() {}

    static String escape(String text) {
        return text.replace("&", "&amp;")
                .replace("<", "&lt;")
                .replace(">", "&gt;")
                .replace("\"", "&quot;")
                .replace("'", "&#39;");
    }

    /** A value for a person to read: a real number to four digits. */
    public static String show(@Nullable Object value) {
        if (!(value instanceof Double number) || !Double.isFinite(number)) {
            return value == null ? "" : value.toString();
        }
        BigDecimal rounded = new BigDecimal(number).round(new MathContext(4)).stripTrailingZeros();
        boolean plain = number == 0 || (Math.abs(number) >= 1e-3 && Math.abs(number) < 1e7);
        return plain
                ? rounded.toPlainString()
                : String.format(Locale.ROOT, "%." + (rounded.precision() - 1) + "e", rounded);
    }

    /** A number to three digits. */
    public static String rough(double value) {
        return show(
                Double.isFinite(value)
                        ? new BigDecimal(value).round(new MathContext(3)).doubleValue()
                        : value);
    }

    public static String table(List<String> columns, List<Row> rows) {
        StringBuilder html = new StringBuilder("<table><thead><tr>");
        for (int i = 0; i < columns.size(); i++) {
            boolean numeric = !rows.isEmpty() && rows.get(0).get(i) instanceof Number;
            html.append(numeric ? "<th class=\"n\">" : "<th>")
                    .append(escape(columns.get(i)))
                    .append("</th>");
        }
        html.append("</tr></thead><tbody>\n");
        for (Row row : rows) {
            html.append("<tr>");
            for (int i = 0; i < row.size(); i++) {
                html.append(row.get(i) instanceof Number ? "<td class=\"n\">" : "<td>")
                        .append(escape(show(row.get(i))))
                        .append("</td>");
            }
            html.append("</tr>\n");
        }
        return html.append("</tbody></table>").toString();
    }
}
