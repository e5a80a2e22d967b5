package io.dualgap.formats.file;

import java.util.ArrayList;
import java.util.List;
import java.util.StringTokenizer;

/** White space as editors, spreadsheets and web pages leave it: no-break and zero-width spaces too. */
public final class Whitespace {
    private static final String ALL = " \t\n\r\f\u00A0\u200B\u202F";

    private Whitespace() {}

    public static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isBlank(text.charAt(start))) {
            start++;
        }
        while (end > start && isBlank(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    /** The first {@code most} words between blanks or any of the further separators. */
    public static List<String> words(String text, String separators, int most) {
        List<String> words = new ArrayList<>();
        StringTokenizer tokens = new StringTokenizer(text, ALL + separators);
        while (words.size() < most && tokens.hasMoreTokens()) {
            words.add(tokens.nextToken());
        }
        return words;
    }

    private static boolean isBlank(char c) {
        return c <= ' ' || (c > '~' && ALL.indexOf(c) >= 0);
    }
}
