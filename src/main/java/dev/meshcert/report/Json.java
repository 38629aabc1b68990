package dev.meshcert.report;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import dev.meshcert.results.Level;
import dev.meshcert.results.Records;
import java.io.IOException;
import java.io.OutputStream;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Writes records, lists and maps with Jackson's streaming API, which starts far quicker than its data binding. */
final class Json {
    private static final JsonFactory FACTORY =
            JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET).build();

    private static final Map<Enum<?>, String> LABELS = new ConcurrentHashMap<>();

    private Json() {}

    static JsonGenerator open(OutputStream out) throws IOException {
        return FACTORY.createGenerator(out);
    }

    static void write(JsonGenerator json, Object value) throws IOException {
        if (value instanceof String text) {
            json.writeString(wellFormed(text));
        } else if (value instanceof Map<?, ?> map) {
            json.writeStartObject();
            for (Map.Entry<?, ?> entry : map.entrySet()) {
                json.writeFieldName(wellFormed(entry.getKey().toString()));
                write(json, entry.getValue());
            }
            json.writeEndObject();
        } else if (value instanceof List<?> list) {
            json.writeStartArray();
            for (Object item : list) {
                write(json, item);
            }
            json.writeEndArray();
        } else if (value instanceof Record record) {
            json.writeStartObject();
            writeComponents(json, record);
            json.writeEndObject();
        } else if (value instanceof Enum<?> constant) {
            json.writeString(LABELS.computeIfAbsent(constant, Json::label));
        } else {
            json.writeObject(value);
        }
    }

    /** Leaves out those that are null. */
    static void writeComponents(JsonGenerator json, Record record) throws IOException {
        for (RecordComponent component : Records.components(record)) {
            Object value = Records.value(record, component);
            if (value != null) {
                json.writeFieldName(component.getName());
                write(json, value);
            }
        }
    }

    private static String label(Enum<?> constant) {
        return constant instanceof Level
                ? constant.name()
                : constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    // Strict parsers refuse half a surrogate pair, even as an escape.
    static String wellFormed(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (Character.isSurrogate(text.charAt(i))) {
                int[] whole = text.codePoints()
                        .map(c -> Character.getType(c) == Character.SURROGATE ? 0xfffd : c)
                        .toArray();
                return new String(whole, 0, whole.length);
            }
        }
        return text;
    }
}
