package dev.meshcert.vectors;

import static dev.meshcert.vectors.JsonFiles.scalars;
import static dev.meshcert.vectors.JsonFiles.text;

import com.fasterxml.jackson.databind.JsonNode;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Settings;
import dev.meshcert.text.UsageException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Reads a vector file, which docs/vectors.md describes. */
public final class VectorFile {
    public static final int LIMIT_MEBIBYTES = 64;

    private static final int FORMAT = 1;

    private VectorFile() {}

    /** Throws {@link UsageException}, naming the file and the vector, for anything that cannot be checked. */
    public static List<Vector> parse(String name, String text) {
        return JsonFiles.parse(name, text, VectorFile::vectors);
    }

    private static List<Vector> vectors(JsonNode root) {
        JsonFiles.requireFormat(root, FORMAT, "a vector file");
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
        return new Vector(
                id, codec.codec(), settings, result, JsonFiles.bytes(node, "bytes"), scalars(node, "context"), fields);
    }
}
