package io.dualgap.formats.monitoring;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.dualgap.InputException;
import io.dualgap.formats.file.InputFile;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.io.IOUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.Row;

/** What {@code rrdtool xport --json} prints. Release 1.4 leaves names bare, and puts text in single quotes. */
final class XportJson extends Xport {
    private static final JsonFactory LENIENT = JsonFactory.builder()
            .enable(
                    JsonReadFeature.ALLOW_UNQUOTED_FIELD_NAMES,
                    JsonReadFeature.ALLOW_SINGLE_QUOTES,
                    JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .build();

    private final JsonParser json;

    XportJson(InputFile file, Configuration hadoop) {
        super(file);
        try {
            this.json = LENIENT.createParser(file.text(hadoop));
            readMeta();
        } catch (IOException e) {
            throw failure(e);
        }
    }

    /** Stops at the opening of the rows. */
    private void readMeta() throws IOException {
        for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
            if (token == JsonToken.START_ARRAY && "data".equals(json.currentName())) {
                return;
            } else if (token == JsonToken.START_ARRAY && "legend".equals(json.currentName())) {
                scalars().forEach(entry -> addLegend(line(), entry));
            } else if (token.isScalarValue() && json.currentName() != null) {
                set(json.currentName(), json.getText());
            }
        }
        throw file.error(line(), "there is no list named data, as rrdtool xport writes it");
    }

    private List<String> scalars() throws IOException {
        List<String> values = new ArrayList<>();
        while (json.nextToken().isScalarValue()) {
            checkWidth(line(), values);
            values.add(json.getText());
        }
        if (json.currentToken() != JsonToken.END_ARRAY) {
            throw file.error(line(), "expected a plain list of values");
        }
        return values;
    }

    private long line() {
        return json.currentTokenLocation().getLineNr();
    }

    @Override
    public Optional<Row> next() {
        try {
            if (json.getParsingContext().inRoot()) {
                return Optional.empty();
            } else if (json.nextToken() == JsonToken.END_ARRAY) {
                readToEnd();
                return Optional.empty();
            } else if (json.currentToken() != JsonToken.START_ARRAY) {
                throw file.error(line(), "expected a row, as a list of values");
            }
            List<String> cells = scalars();
            return Optional.of(cells.size() > series().size() ? stamped(line(), cells) : unstamped(line(), cells));
        } catch (IOException e) {
            throw failure(e);
        }
    }

    private void readToEnd() throws IOException {
        while (!json.getParsingContext().inRoot()) {
            json.nextToken();
        }
        if (json.nextToken() != null) {
            throw file.error(line(), "more follows the export; give each a file of its own");
        }
    }

    private InputException failure(IOException cause) {
        return cause instanceof JsonProcessingException bad && bad.getLocation() != null
                ? file.error(
                        bad.getLocation().getLineNr(),
                        "not valid JSON: "
                                + bad.getOriginalMessage().replaceFirst("(?s)\\s*(\\n|\\(start marker).*", ""))
                : file.unreadable(cause);
    }

    @Override
    public void close() {
        IOUtils.closeQuietly(json);
    }
}
