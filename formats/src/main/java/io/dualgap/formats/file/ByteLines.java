package io.dualgap.formats.file;

import com.fasterxml.jackson.core.io.NumberInput;
import io.dualgap.InputException;
import io.dualgap.text.Quoted;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.apache.hadoop.conf.Configuration;

/**
 * Walks the lines of a {@link TextSplit} and the words in them, straight from the bytes. It is for the large formats
 * that are just numbers between blanks.
 */
public final class ByteLines implements AutoCloseable {

    /**
     * Every whole number below 2⁵³, and each of these powers, is exact: so one product or quotient rounds correctly.
     */
    private static final double[] POWERS_OF_TEN =
            DoubleStream.iterate(1, power -> 10 * power).limit(23).toArray();

    private static final long EXACT_BELOW = 1L << 53;
    private static final int DIGITS_IN_LONG = 18;
    private static final byte[] MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};
    private static final char REPLACEMENT = 0xFFFD;

    private final TextSplit split;
    private final InputStream input;
    private final long limit;
    private final Configuration hadoop;
    private byte[] bytes = new byte[1 << 18];
    private int filled;
    private long discarded;
    private boolean ended;
    private int nextLine;
    private long line;
    private int position;
    private int lineEnd;

    /** Only lines that begin before {@code limit} bytes are read. */
    ByteLines(TextSplit split, InputStream input, long limit, Configuration hadoop) {
        this.split = split;
        this.input = input;
        this.limit = limit;
        this.hadoop = hadoop;
    }

    void skipPartialLine() {
        next();
        line = 0;
    }

    /** Moves to the start of the next line, whichever way lines end. */
    public boolean next() {
        if (discarded + nextLine >= limit) {
            return false;
        }
        int end = nextLine;
        int highBits = 0;
        while (true) {
            while (end < filled && bytes[end] != '\n' && bytes[end] != '\r') {
                highBits |= bytes[end++];
            }
            // One byte more shows whether a return is followed by a line feed.
            if (end + 1 < filled || ended) {
                break;
            }
            end -= refill();
        }
        if (nextLine >= filled) {
            return false;
        }
        position = nextLine;
        lineEnd = end;
        nextLine = end + (end + 1 < filled && bytes[end] == '\r' && bytes[end + 1] == '\n' ? 2 : 1);
        line++;
        if (highBits < 0) {
            if (Arrays.equals(bytes, position, Math.min(lineEnd, position + MARK.length), MARK, 0, MARK.length)) {
                position += MARK.length;
            }
            blankOutWideSpaces();
        }
        return true;
    }

    /** Turns the no-break spaces of UTF-8, and of Windows-1252, into plain ones. */
    private void blankOutWideSpaces() {
        for (int at = position; at < lineEnd; at++) {
            if (bytes[at] == (byte) 0xA0 && (at == position || bytes[at - 1] >= 0)) {
                bytes[at] = ' ';
            } else if (bytes[at] == (byte) 0xA0 && bytes[at - 1] == (byte) 0xC2) {
                bytes[at - 1] = ' ';
                bytes[at] = ' ';
            }
        }
    }

    /** Moves the unread bytes to the front, reads more, and returns how far they moved. */
    private int refill() {
        int moved = nextLine;
        System.arraycopy(bytes, moved, bytes, 0, filled - moved);
        filled -= moved;
        discarded += moved;
        nextLine = 0;
        if (filled == bytes.length) {
            if (filled >= InputLimits.LINE) {
                line++;
                throw error(InputLimits.LINE_TOO_LONG);
            }
            bytes = Arrays.copyOf(bytes, 2 * filled);
        }
        try {
            int read = input.read(bytes, filled, bytes.length - filled);
            ended = read < 0;
            filled += Math.max(0, read);
        } catch (IOException e) {
            throw split.file().unreadable(e);
        }
        return moved;
    }

    /** Skips blanks, and says whether a word follows on this line. A {@code #} begins a comment. */
    public boolean hasWord() {
        while (position < lineEnd && isBlank(bytes[position])) {
            position++;
        }
        return position < lineEnd && bytes[position] != '#';
    }

    private static boolean isBlank(byte b) {
        return (b & 0xFF) <= ' ';
    }

    /** Whether the word that begins here does so with this character. */
    public boolean startsWith(char first) {
        return bytes[position] == first;
    }

    /** Reads up to the next blank, whatever it holds: as UTF-8, or failing that as Windows-1252. */
    public String token() {
        int start = position;
        while (position < lineEnd && !isBlank(bytes[position])) {
            position++;
        }
        if (position - start > InputLimits.CELL) {
            throw error("an id of over " + InputLimits.CELL + " characters");
        }
        String text = new String(bytes, start, position - start, StandardCharsets.UTF_8);
        return text.indexOf(REPLACEMENT) < 0
                ? text
                : new String(bytes, start, position - start, TextDecoder.WINDOWS_1252);
    }

    /** Reads a word of digits with no leading zero. Returns −1, and stays where it is, for any other word. */
    public long plainNumber() {
        long value = 0;
        int at = position;
        while (at < lineEnd && at - position < DIGITS_IN_LONG && bytes[at] >= '0' && bytes[at] <= '9') {
            value = 10 * value + bytes[at++] - '0';
        }
        if (at == position || (at < lineEnd && !isBlank(bytes[at])) || (bytes[position] == '0' && at > position + 1)) {
            return -1;
        }
        position = at;
        return value;
    }

    /** The word that begins here, without moving past it. */
    public String peekWord() {
        return new String(bytes, position, wordEnd() - position, StandardCharsets.UTF_8);
    }

    public String word() {
        String word = peekWord();
        position = wordEnd();
        return word;
    }

    private int wordEnd() {
        int end = position;
        while (end < lineEnd && !isBlank(bytes[end]) && bytes[end] != '#') {
            end++;
        }
        return end;
    }

    /** Reads digits and the mark after them. Returns −1, and stays where it is, if that is not what follows. */
    public long digitsThen(char mark) {
        long value = 0;
        int at = position;
        while (at < lineEnd && at - position < DIGITS_IN_LONG && bytes[at] >= '0' && bytes[at] <= '9') {
            value = 10 * value + bytes[at++] - '0';
        }
        if (at == position || at == lineEnd || bytes[at] != mark) {
            return -1;
        }
        position = at + 1;
        return value;
    }

    /** Reads the rest of the word as a finite number. */
    public double number() {
        int at = position;
        boolean negative = at < lineEnd && bytes[at] == '-';
        at += negative || (at < lineEnd && bytes[at] == '+') ? 1 : 0;
        long mantissa = 0;
        int digits = 0;
        int point = -1;
        for (; at < lineEnd; at++) {
            int digit = bytes[at] - '0';
            if (digit >= 0 && digit <= 9) {
                mantissa = 10 * mantissa + digit;
                digits++;
            } else if (bytes[at] == '.' && point < 0) {
                point = digits;
            } else {
                break;
            }
        }
        int exponent = point < 0 ? 0 : point - digits;
        if (at + 2 < lineEnd && (bytes[at] | ' ') == 'e') {
            int sign = bytes[at + 1] == '-' ? -1 : 1;
            int first = at + (sign < 0 || bytes[at + 1] == '+' ? 2 : 1);
            int power = 0;
            for (int next = first;
                    next < Math.min(lineEnd, first + 2) && bytes[next] >= '0' && bytes[next] <= '9';
                    at = ++next) {
                power = 10 * power + bytes[next] - '0';
            }
            exponent += sign * power;
        }
        boolean plain = digits > 0 && (at == lineEnd || isBlank(bytes[at]));
        if (plain && digits <= DIGITS_IN_LONG && mantissa < EXACT_BELOW && Math.abs(exponent) < POWERS_OF_TEN.length) {
            position = at;
            double value = exponent < 0 ? mantissa / POWERS_OF_TEN[-exponent] : mantissa * POWERS_OF_TEN[exponent];
            return negative ? -value : value;
        }
        String word = word();
        try {
            return plain && digits < 200
                    ? NumberInput.parseDouble(word, true)
                    : split.numbers().parse(word);
        } catch (NumberFormatException e) {
            throw error(Quoted.text(word) + " " + e.getMessage());
        }
    }

    /** The bytes of the split on disk. */
    public long length() {
        return split.length();
    }

    /** The current line's number within the split, from 1. */
    public long line() {
        return line;
    }

    public InputException error(String cause) {
        return new InputException(split.describe(line, hadoop) + ": " + cause);
    }

    @Override
    public void close() {
        try {
            input.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
