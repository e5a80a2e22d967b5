package io.dualgap.report;

import io.dualgap.text.Figures;
import java.util.List;
import org.apache.spark.sql.Row;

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
                        .append(escape(Figures.show(row.get(i))))
                        .append("</td>");
            }
            html.append("</tr>\n");
        }
        return html.append("</tbody></table>").toString();
    }
}
