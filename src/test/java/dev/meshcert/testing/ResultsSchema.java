package dev.meshcert.testing;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.networknt.schema.JsonSchemaFactory;
import com.networknt.schema.SpecVersion;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;

/** The published schema of results.json. */
public final class ResultsSchema {
    private ResultsSchema() {}

    /** The schema lets later releases add keys. Here a key that it does not describe is a violation too. */
    public static List<String> violations(JsonNode results) {
        try {
            JsonNode schema = new ObjectMapper().readTree(new File("docs/results.schema.json"));
            close(schema);
            return JsonSchemaFactory.getInstance(SpecVersion.VersionFlag.V202012)
                    .getSchema(schema)
                    .validate(results)
                    .stream()
                    .map(Object::toString)
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void close(JsonNode schema) {
        schema.forEach(ResultsSchema::close);
        if (schema.has("type") && schema.has("properties")) {
            ((ObjectNode) schema).put("additionalProperties", false);
        }
    }
}
