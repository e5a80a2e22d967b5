package io.dualgap.formats.delimited;

import java.util.regex.Pattern;

/**
 * Keeps users' text from running as a formula when a spreadsheet opens our CSV. Such text gets a leading apostrophe,
 * which our readers take off again.
 */
public final class SpreadsheetText {
    private static final Pattern SIGNED_NUMBER = Pattern.compile("[-+]\\d+(\\.\\d+)?");

    private SpreadsheetText() {}

    /** The text as one CSV cell. */
    public static String cell(String text) {
        String safe = needsGuard(text) ? "'" + text : text;
        for (int i = 0; i < safe.length(); i++) {
            char c = safe.charAt(i);
            // Spreadsheets in many locales split at semicolons, and a leading # could pass for a comment.
            if (c == ',' || c == '"' || c == ';' || c < ' ' || (c == '#' && i == 0)) {
                return '"' + safe.replace("\"", "\"\"") + '"';
            }
        }
        return safe;
    }

    public static String restore(String cell) {
        return cell.startsWith("'") && needsGuard(cell) ? cell.substring(1) : cell;
    }

    private static boolean needsGuard(String text) {
        int first = 0;
        while (first < text.length() && text.charAt(first) == '\'') {
            first++;
        }
        return first < text.length()
                && "=+-@\t\r".indexOf(text.charAt(first)) >= 0
                && !SIGNED_NUMBER.matcher(text.substring(first)).matches();
    }
}
