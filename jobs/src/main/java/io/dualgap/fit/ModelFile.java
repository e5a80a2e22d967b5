package io.dualgap.fit;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.dualgap.InputException;
import io.dualgap.fit.design.Classes;
import io.dualgap.formats.FileFormat;
import io.dualgap.formats.Input;
import io.dualgap.formats.file.InputFile;
import io.dualgap.formats.output.Json;
import io.dualgap.methods.linalg.Vectors;
import io.dualgap.text.Choices;
import java.io.IOException;
import java.io.Reader;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** {@code model.json}. Every later release must read every format that an earlier one wrote. */
final class ModelFile {
    static final String NAME = "model.json";

    private static final int FORMAT = 1;

    private ModelFile() {}

    static String write(LinearModel model) throws IOException {
        Map<String, Object> document = new LinkedHashMap<>();
        document.put("format", FORMAT);
        document.put("loss", Choices.label(model.loss()));
        document.put("label", model.label());
        document.put("classes", model.classes());
        document.put("fitted_with", model.provenance());
        document.put("intercepts", model.intercepts());
        document.put("features", model.features());
        document.put(
                "weights",
                IntStream.range(0, model.width()).mapToObj(model::weights).toList());
        return Json.write(document);
    }

    static LinearModel read(String path, Configuration hadoop) {
        List<InputFile> files = Input.files(path, hadoop);
        InputFile file = files.stream()
                .filter(each -> files.size() == 1 || each.path().getName().equals(NAME))
                .findFirst()
                .orElseThrow(() -> new InputException(path + ": there is no " + NAME + " here"));
        FileFormat format = FileFormat.of(file, hadoop);
        if (format != FileFormat.JSON && format != FileFormat.TEXT) {
            throw format.refusal(file, "a dualgap model");
        }
        try (Reader text = file.text(hadoop)) {
            return parse(new ObjectMapper().readTree(text), file);
        } catch (JsonProcessingException e) {
            throw file.error(
                    e.getLocation() == null ? 1 : e.getLocation().getLineNr(),
                    "not valid JSON: "
                            + e.getOriginalMessage().lines().findFirst().orElse(""));
        } catch (IOException e) {
            throw file.unreadable(e);
        }
    }

    private static LinearModel parse(JsonNode json, InputFile file) {
        InputException.require(
                json.path("format").isInt() && json.has("weights"), file.name() + ": this is not a dualgap model");
        InputException.require(
                json.get("format").asInt() == FORMAT,
                file.name() + ": the model has format " + json.get("format") + ", which needs a newer dualgap");
        Loss loss = Choices.of(file.name() + ": the loss", json.path("loss").asText(), Loss.values());
        List<String> classes = items(json.path("classes")).map(JsonNode::asText).toList();
        List<String> features =
                items(json.path("features")).map(JsonNode::asText).toList();
        double[] intercepts = numbers(json.path("intercepts"));
        List<double[]> byOutput =
                items(json.path("weights")).map(ModelFile::numbers).toList();
        int width = loss == Loss.MULTINOMIAL ? classes.size() : 1;
        InputException.require(
                width > 0
                        && intercepts.length == width
                        && Vectors.isFinite(intercepts)
                        && (!loss.isBinary() || classes.size() == 2)
                        && byOutput.size() == width
                        && byOutput.stream().allMatch(each -> each.length == features.size() && Vectors.isFinite(each)),
                file.name() + ": the model is damaged: its classes, features and weights do not fit together");
        double[] weights = new double[features.size() * width];
        Arrays.setAll(weights, k -> byOutput.get(k % width)[k / width]);
        Map<String, Object> provenance = new LinkedHashMap<>();
        json.path("fitted_with")
                .fields()
                .forEachRemaining(field -> provenance.put(field.getKey(), scalar(field.getValue())));
        return new LinearModel(
                loss,
                json.path("label").asText("label"),
                new Classes(classes),
                features,
                weights,
                intercepts,
                provenance);
    }

    private static Object scalar(JsonNode node) {
        return node.isNumber()
                ? (Object) node.asDouble()
                : node.isBoolean() ? (Object) node.asBoolean() : node.asText();
    }

    private static Stream<JsonNode> items(JsonNode array) {
        return IntStream.range(0, array.isArray() ? array.size() : 0).mapToObj(array::get);
    }

    private static double[] numbers(JsonNode array) {
        return items(array)
                .mapToDouble(item -> item.isNumber() ? item.asDouble() : Double.NaN)
                .toArray();
    }
}
