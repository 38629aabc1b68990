package dev.meshcert.umesh;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Codec;
import dev.meshcert.protocol.Settings;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Attribute;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.RoutingCodec;
import dev.meshcert.umesh.wire.RoutingMessage;
import java.util.LinkedHashMap;
import java.util.Map;

/** The codec {@code uorp}. */
final class RoutingFields implements Codec {
    @Override
    public String name() {
        return "uorp";
    }

    @Override
    public Decoded decode(Bytes bytes, Fields context, Settings settings) throws MalformedException {
        RoutingCodec codec = new RoutingCodec(Terms.dialect(settings.fields()));
        RoutingMessage message = codec.decode(bytes);
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("type", message.type().name());
        if (!message.spare().isEmpty()) {
            fields.put("spare", message.spare().hex());
        }
        if (message instanceof RoutingMessage.Request request) {
            fields.put("id", request.id());
            fields.put("address", request.address().hex());
            fields.put(
                    "constraints",
                    request.constraints().stream()
                            .map(RoutingFields::constraint)
                            .toList());
        } else if (message instanceof RoutingMessage.Reply reply) {
            fields.put("id", reply.id());
            fields.put("label", reply.label());
            fields.put(
                    "properties",
                    reply.properties().stream().map(RoutingFields::attribute).toList());
        } else if (message instanceof RoutingMessage.RouteError error) {
            fields.put("error", error.error());
            fields.put(
                    "parameters",
                    error.parameters().stream().map(RoutingFields::attribute).toList());
        }
        return new Decoded(fields, () -> codec.encode(message));
    }

    private static Map<String, Object> constraint(Constraint constraint) {
        Map<String, Object> fields =
                attribute(new Attribute(constraint.type(), constraint.value(), constraint.reserved()));
        fields.put("function", constraint.function().number());
        if (constraint.function().hasThreshold()) {
            fields.put("threshold", constraint.threshold());
        }
        return fields;
    }

    private static Map<String, Object> attribute(Attribute attribute) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("type", attribute.type());
        fields.put("value", attribute.value());
        if (attribute.reserved() != 0) {
            fields.put("reserved", attribute.reserved());
        }
        return fields;
    }
}
