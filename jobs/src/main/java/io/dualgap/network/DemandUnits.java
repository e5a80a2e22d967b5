package io.dualgap.network;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dualgap.InputException;
import io.dualgap.formats.Input;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.table.Column;
import io.dualgap.formats.table.Cursor;
import io.dualgap.formats.table.Table;
import io.dualgap.text.Quoted;
import io.dualgap.text.RateUnit;
import java.io.IOException;
import java.io.Reader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** The unit of each demand in one part of a table: that of its row, or else of its column, or else of its result. */
final class DemandUnits {
    private static final Pattern RESULT = Pattern.compile("(.*/)?matrix\\.(csv|parquet)/?");

    private final Cursor cursor;
    private final int column;
    private final String usual;
    private final Map<String, Optional<RateUnit>> parsed = new HashMap<>();

    /** @param implied the unit of the result that the table came from, or "" */
    DemandUnits(Cursor cursor, String implied) {
        String headed = cursor.unit(cursor.find(Column.DEMAND));
        this.cursor = cursor;
        this.column = cursor.find(Column.UNIT);
        this.usual = headed.isEmpty() ? implied : headed;
    }

    /** An estimate's heading is a plain {@code demand}, and its unit is in the summary beside it. */
    static String ofEstimateAt(String path, Configuration hadoop) {
        Matcher result = RESULT.matcher(path);
        String summary = result.matches() ? result.replaceFirst("$1summary.json") : "";
        if (summary.isEmpty() || !Input.exists(summary, hadoop)) {
            return "";
        }
        List<InputFile> files = Input.files(summary, hadoop);
        return files.stream()
                .map(file -> unitIn(file, hadoop))
                .distinct()
                .reduce((one, other) -> {
                    throw new InputException(
                            path + ": these estimates are in different units, " + Quoted.list(List.of(one, other)));
                })
                .orElse("");
    }

    private static String unitIn(InputFile summary, Configuration hadoop) {
        try (Reader text = summary.text(hadoop)) {
            JsonNode figures = new ObjectMapper().readTree(text);
            return figures.path("job").asText().equals("estimate")
                    ? figures.path("unit").asText()
                    : "";
        } catch (JsonProcessingException notOurs) {
            return "";
        } catch (IOException e) {
            throw summary.unreadable(e);
        }
    }

    static Optional<RateUnit> ofFirstRow(Table table, String implied) {
        return InputException.unwrapping(() -> table.mapParts(cursor -> (cursor.next()
                                        ? Stream.of(new DemandUnits(cursor, implied).spelled())
                                        : Stream.<String>empty())
                                .iterator())
                        .take(1))
                .stream()
                .findFirst()
                .flatMap(RateUnit::parse);
    }

    private String spelled() {
        String own = cursor.text(column);
        return own.isEmpty() ? usual : own;
    }

    /** The current row's amount in the target, or as it is if it states no rate. */
    double convert(double amount, RateUnit target) {
        return parsed.computeIfAbsent(spelled(), RateUnit::parse)
                .map(own -> own.convert(amount, target))
                .orElse(amount);
    }
}
