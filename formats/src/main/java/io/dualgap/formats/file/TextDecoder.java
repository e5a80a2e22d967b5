package io.dualgap.formats.file;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Decodes text as people save it. UTF-16 is told by its mark or its zero bytes. Anything else is UTF-8, in which a byte
 * that cannot be UTF-8 is Windows-1252. Every line end becomes {@code \n}, and byte-order marks are dropped. No line
 * may exceed {@link InputLimits#LINE}.
 */
final class TextDecoder extends Reader {
    static final Charset WINDOWS_1252 = Charset.forName("windows-1252");
    private static final char BYTE_ORDER_MARK = '\uFEFF';
    private static final char DOS_END_OF_FILE = 0x1A;
    private static final int SAMPLE = 64;

    private final InputStream input;
    private final InputFile file;
    private final CharsetDecoder decoder;
    private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).flip();
    private final CharBuffer decoded = CharBuffer.allocate(1 << 16).flip();
    private boolean ended;
    private boolean afterReturn;
    private long line = 1;
    private int lineLength;

    private TextDecoder(InputStream input, InputFile file, Charset charset) {
        this.file = file;
        this.input = input;
        this.decoder = charset.newDecoder();
    }

    /** The stream must support marks. */
    static Reader of(InputStream input, InputFile file) throws IOException {
        return new TextDecoder(input, file, charset(peek(input)));
    }

    static boolean isWide(byte[] first) {
        return !charset(Arrays.copyOf(first, Math.min(first.length, SAMPLE))).equals(StandardCharsets.UTF_8);
    }

    /** The bytes that tell the encoding, which are left to be read. */
    static byte[] peek(InputStream input) throws IOException {
        input.mark(SAMPLE);
        byte[] sample = input.readNBytes(SAMPLE);
        input.reset();
        return sample;
    }

    private static Charset charset(byte[] sample) {
        int mark = sample.length < 2 ? 0 : ((sample[0] & 0xFF) << 8) | (sample[1] & 0xFF);
        int[] zeros = new int[2];
        for (int i = 0; i < sample.length; i++) {
            zeros[i % 2] += sample[i] == 0 ? 1 : 0;
        }
        if (mark == 0xFFFE || (zeros[0] == 0 && zeros[1] > sample.length / 4)) {
            return StandardCharsets.UTF_16LE;
        }
        if (mark == 0xFEFF || (zeros[1] == 0 && zeros[0] > sample.length / 4)) {
            return StandardCharsets.UTF_16BE;
        }
        return StandardCharsets.UTF_8;
    }

    @Override
    public int read(char[] target, int offset, int length) throws IOException {
        int count = 0;
        while (count < length && (decoded.hasRemaining() || (count == 0 && decodeMore()))) {
            char c = decoded.get();
            boolean dropped = (c == '\n' && afterReturn) || c == BYTE_ORDER_MARK || c == DOS_END_OF_FILE;
            afterReturn = c == '\r';
            if (!dropped) {
                target[offset + count++] = counted(afterReturn ? '\n' : c);
            }
        }
        return count == 0 && length > 0 ? -1 : count;
    }

    private char counted(char c) {
        if (c == '\n') {
            line++;
            lineLength = 0;
        } else if (++lineLength > InputLimits.LINE) {
            throw file.error(line, InputLimits.LINE_TOO_LONG);
        }
        return c;
    }

    private boolean decodeMore() throws IOException {
        decoded.clear();
        while (decoded.position() == 0 && (!ended || bytes.hasRemaining())) {
            if (!ended) {
                bytes.compact();
                int read = input.read(bytes.array(), bytes.position(), bytes.remaining());
                ended = read < 0;
                bytes.position(bytes.position() + Math.max(read, 0)).flip();
            }
            for (CoderResult result = decoder.decode(bytes, decoded, ended);
                    result.isError() && decoded.hasRemaining();
                    result = decoder.decode(bytes, decoded, ended)) {
                if (!decoder.charset().equals(StandardCharsets.UTF_8)) {
                    throw new IOException("damaged UTF-16 text");
                }
                decoded.put(new String(new byte[] {bytes.get()}, WINDOWS_1252));
            }
        }
        return decoded.flip().hasRemaining();
    }

    @Override
    public void close() throws IOException {
        input.close();
    }
}
