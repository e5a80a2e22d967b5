package io.dualgap.formats.output;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/**
 * A result folder's hidden record of what we wrote in it. Format 1 is a heading, then a line for each file or folder:
 * its name and, after a tab, a stamp of its content. By the stamp we tell our own file from one that a user has edited
 * or put in its place; a line without one goes by the name alone.
 */
final class Manifest {
    static final String NAME = ".dualgap";
    private static final String HEADING = "dualgap result, format 1";

    private static final int MAX_RECORD_BYTES = 1 << 20;

    /** A stamp covers a file's name, its length and this much of it: more than the rows that a spreadsheet opens. */
    private static final long BYTES_OF_FILE = 1 << 27;

    /** The same for each file in a folder of Parquet parts, which nobody edits in place. */
    private static final long BYTES_OF_PART = 1 << 16;

    private final FileSystem fs;
    private final Path folder;
    private final Map<String, String> stamps = new HashMap<>();

    /** Reads the folder's record, if it has one. */
    Manifest(FileSystem fs, Path folder) throws IOException {
        this.fs = fs;
        this.folder = folder;
        if (fs.exists(new Path(folder, NAME))) {
            try (InputStream input = fs.open(new Path(folder, NAME))) {
                String text = new String(input.readNBytes(MAX_RECORD_BYTES), StandardCharsets.UTF_8);
                if (text.startsWith(HEADING)) {
                    stamps.put(NAME, "");
                    text.lines()
                            .skip(1)
                            .map(line -> line.split("\t", 2))
                            .forEach(parts -> stamps.put(parts[0], parts.length > 1 ? parts[1] : ""));
                }
            }
        }
    }

    /** The record of these entries of a folder. */
    static String textFor(FileSystem fs, Path folder, List<String> entries) throws IOException {
        StringBuilder text = new StringBuilder(HEADING + "\n");
        for (String entry : entries) {
            text.append(entry + "\t" + stamp(fs, new Path(folder, entry)) + "\n");
        }
        return text.toString();
    }

    boolean lists(String entry) {
        return stamps.containsKey(entry);
    }

    /** Whether the entry is as we wrote it. */
    boolean owns(String entry) throws IOException {
        String stamp = stamps.get(entry);
        return stamp != null && (stamp.isEmpty() || stamp.equals(stamp(fs, new Path(folder, entry))));
    }

    private static String stamp(FileSystem fs, Path path) throws IOException {
        CRC32 crc = new CRC32();
        add(crc, fs, fs.getFileStatus(path), BYTES_OF_FILE);
        return Long.toHexString(crc.getValue());
    }

    private static void add(CRC32 crc, FileSystem fs, FileStatus status, long bytes) throws IOException {
        crc.update(status.getPath().getName().getBytes(StandardCharsets.UTF_8));
        if (status.isDirectory()) {
            for (FileStatus child :
                    Arrays.stream(fs.listStatus(status.getPath())).sorted().toList()) {
                add(crc, fs, child, BYTES_OF_PART);
            }
        } else {
            crc.update(ByteBuffer.allocate(Long.BYTES).putLong(0, status.getLen()));
            try (InputStream input = fs.open(status.getPath())) {
                IOUtils.skip(new CheckedInputStream(input, crc), bytes);
            }
        }
    }
}
