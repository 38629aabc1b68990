package dev.meshcert.vectors;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Settings;
import dev.meshcert.text.UsageException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Reads a vector file, which docs/vectors.md describes. */
public final class VectorFile {
    public static final int LIMIT_MEBIBYTES = 64;

    private static final int FORMAT = 1;
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private VectorFile() {}

    /** Throws {@link UsageException}, naming the file and the vector, for anything that cannot be checked. */
    public static List<Vector> parse(String name, String text) {
        try {
            return vectors(MAPPER.readTree(text));
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            throw new UsageException(
                    name + (at == null ? "" : ":" + at.getLineNr()) + ": not JSON: " + e.getOriginalMessage());
        } catch (UsageException e) {
            throw new UsageException(name + ": " + e.reason());
        }
    }

    private static List<Vector> vectors(JsonNode root) {
        if (!root.path("format").asText().equals(Integer.toString(FORMAT))) {
            throw new UsageException(
                    root.has("format")
                            ? "has format " + root.get("format") + ", and this suite reads format " + FORMAT
                            : "not a vector file: 'format' is missing");
        }
        Codecs.Entry codec = Codecs.named(text(root, "codec"));
        Fields common = scalars(root, "settings");
        if (!root.path("vectors").isArray() || root.path("vectors").isEmpty()) {
            throw new UsageException("'vectors' must be a list of at least one vector");
        }
        Settings settings = Settings.of(codec.protocol(), common);
        List<Vector> vectors = new ArrayList<>();
        for (JsonNode node : root.path("vectors")) {
            String id = node.path("id").asText("number " + (vectors.size() + 1));
            try {
                Settings own = node.has("settings")
                        ? Settings.of(codec.protocol(), common.with(scalars(node, "settings")))
                        : settings;
                vectors.add(vector(id, node, codec, own));
            } catch (UsageException e) {
                throw new UsageException("vector " + id + ": " + e.reason());
            }
        }
        return vectors;
    }

    private static Vector vector(String id, JsonNode node, Codecs.Entry codec, Settings settings) {
        String word = text(node, "result").strip();
        Vector.Result result = Arrays.stream(Vector.Result.values())
                .filter(candidate -> candidate.name().equalsIgnoreCase(word))
                .findFirst()
                .orElseThrow(() -> new UsageException("'result' must be valid, acceptable or invalid"));
        JsonNode fields = node.path("fields");
        if (result != Vector.Result.INVALID && (!fields.isObject() || fields.isEmpty())) {
            throw new UsageException("'fields' must name at least one field");
        }
        try {
            return new Vector(
                    id,
                    codec.codec(),
                    settings,
                    result,
                    Bytes.fromHex(text(node, "bytes")),
                    scalars(node, "context"),
                    fields);
        } catch (IllegalArgumentException e) {
            throw new UsageException("'bytes': " + e.getMessage());
        }
    }

    private static String text(JsonNode node, String name) {
        if (!node.path(name).isTextual()) {
            throw new UsageException("'" + name + "' " + (node.has(name) ? "must be a string" : "is missing"));
        }
        return node.path(name).asText();
    }

    private static Fields scalars(JsonNode node, String name) {
        if (node.hasNonNull(name) && !node.path(name).isObject()) {
            throw new UsageException("'" + name + "' must be an object");
        }
        Map<String, String> values = new LinkedHashMap<>();
        node.path(name)
                .properties()
                .forEach(entry -> values.put(entry.getKey(), entry.getValue().asText()));
        return Fields.of(values);
    }
}
