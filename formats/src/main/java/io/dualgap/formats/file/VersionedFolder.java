package io.dualgap.formats.file;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dualgap.InputException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.util.List;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;

/** Delta Lake and Hudi keep the Parquet files of a table's earlier versions beside those of its present one. */
final class VersionedFolder {
    static final List<String> LOGS = List.of("_delta_log", ".hoodie");
    private static final String FIRST_COMMIT = "0".repeat(20) + ".json";

    private VersionedFolder() {}

    /** Refuses the folder that has this log, unless the log shows that none of its files is out of date. */
    static void check(FileSystem fs, Path log, String given) throws IOException {
        boolean delta = log.getName().equals(LOGS.get(0));
        InputException.require(
                delta && fs.exists(new Path(log, FIRST_COMMIT)) && !keepsRemovedFile(fs, log),
                given + ": this " + (delta ? "Delta" : "Hudi") + " table may still hold rows that were replaced or"
                        + " deleted; write its present version as plain Parquet");
    }

    private static boolean keepsRemovedFile(FileSystem fs, Path log) throws IOException {
        ObjectMapper json = new ObjectMapper();
        for (FileStatus commit : fs.listStatus(log, file -> file.getName().matches("\\d++\\.json"))) {
            try (InputStream bytes = fs.open(commit.getPath());
                    MappingIterator<JsonNode> actions =
                            json.readerFor(JsonNode.class).readValues(bytes)) {
                while (actions.hasNextValue()) {
                    String removed = actions.nextValue().at("/remove/path").asText();
                    if (!removed.isEmpty() && mayExist(fs, log.getParent(), removed)) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    private static boolean mayExist(FileSystem fs, Path table, String uri) throws IOException {
        try {
            return fs.exists(new Path(table, new Path(URI.create(uri))));
        } catch (IllegalArgumentException e) {
            return true;
        }
    }
}
