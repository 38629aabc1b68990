package dev.meshcert.umesh.steps;

import dev.meshcert.umesh.model.ReservedField;
import dev.meshcert.umesh.wire.Constraint;
import io.cucumber.java.ParameterType;
import java.util.Arrays;
import java.util.List;

/** The phrases that steps take as parameters. */
public final class ParameterTypes {
    @ParameterType("a (?:packet|broadcast|route request).*?")
    public PacketClauses packet(String text) {
        return PacketClauses.parse(text);
    }

    @ParameterType("a (?:request|copy).*?")
    public RequestClauses request(String text) {
        return RequestClauses.parse(text);
    }

    @ParameterType("a (?:reply to|reply with|route error) .*?")
    public MessageClauses message(String text) {
        return MessageClauses.parse(text);
    }

    @ParameterType("(?:min|max|hops|cost|bandwidth|type) .*?")
    public List<Constraint> constraints(String text) {
        return RequestClauses.constraints(text);
    }

    @ParameterType("the (?:reserved|extension) bits? of .*?")
    public ReservedField reservedField(String text) {
        return Arrays.stream(ReservedField.values())
                .filter(field -> field.phrase().equals(text))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("no such field: " + text));
    }
}
