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
import dev.meshcert.text.JsonErrors;
import dev.meshcert.text.UsageException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;

/** Reads the JSON files that users hand in. Each method throws {@link UsageException}, naming what is wrong. */
public final class JsonFiles {
    private static final ObjectMapper MAPPER = JsonMapper.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private JsonFiles() {}

    /** Puts the file's name before any complaint, the reader's included. */
    public static <T> T parse(String name, String text, Function<JsonNode, T> reader) {
        try {
            return reader.apply(MAPPER.readTree(text));
        } catch (JsonProcessingException e) {
            JsonLocation at = e.getLocation();
            throw new UsageException(name + (at == null ? "" : ":" + at.getLineNr()) + ": not JSON: "
                    + JsonErrors.plain(e.getOriginalMessage()));
        } catch (UsageException e) {
            throw new UsageException(name + ": " + e.reason());
        }
    }

    /** The kind is what the file should be, such as "a vector file". */
    public static void requireFormat(JsonNode root, int format, String kind) {
        if (!root.path("format").asText().matches(format + "(\\.0+)?")) {
            throw new UsageException(
                    root.has("format")
                            ? "has format " + root.get("format") + ", and this suite reads format " + format
                            : "not " + kind + ": 'format' is missing");
        }
    }

    public static String text(JsonNode node, String name) {
        if (!node.path(name).isTextual()) {
            throw new UsageException("'" + name + "' " + (node.has(name) ? "must be a string" : "is missing"));
        }
        return node.path(name).asText();
    }

    public static Bytes bytes(JsonNode node, String name) {
        try {
            return Bytes.fromHex(text(node, name));
        } catch (IllegalArgumentException e) {
            throw new UsageException("'" + name + "': " + e.getMessage());
        }
    }

    /** An object of plain values, which may be absent. */
    public static Fields scalars(JsonNode node, String name) {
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
