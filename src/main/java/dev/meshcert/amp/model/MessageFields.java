package dev.meshcert.amp.model;

import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.amp.wire.WireFormat;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Description;
import java.util.List;
import java.util.stream.Collectors;

/** Shows a frame in a trace or a failure. */
public final class MessageFields {
    private static final int HEADLINE_POOLS = 3;

    private MessageFields() {}

    public static Description describe(WireFormat format, Bytes frame) {
        try {
            WireFormat.Parsed parsed = format.parse(frame);
            Message message = parsed.message();
            Fields headline = headline(message);
            Fields details = headline;
            if (message.type().hasPools()) {
                details = details.with("pools", list(message.pools()));
            }
            if (message instanceof Message.Forwardable data && message.type().hasPayload()) {
                details = details.with("payload", data.payload());
            }
            if (!parsed.padding().isEmpty()) {
                headline = headline.with("padded", frame.length());
                details = details.with("padding", parsed.padding());
            }
            return new Description(message.type().name(), headline, details);
        } catch (MalformedException e) {
            return new Description(
                    "malformed: " + e.reason(), Fields.of("bytes", frame.length()), Fields.of("data", frame));
        }
    }

    /** A frame on one line. */
    public static String line(WireFormat format, Bytes frame) {
        Description description = describe(format, frame);
        return description.name() + " " + description.headline();
    }

    private static Fields headline(Message message) {
        Fields fields = Fields.of("from", message.source()).with("to", message.destination());
        List<Pool> pools = message.pools();
        if (message instanceof Message.Forwardable data) {
            fields = fields.with("hops", data.hopCount()).with("limit", data.hopLimit());
            fields = data.type().hasCode() ? fields.with("code", data.code()) : fields;
            return data.type().hasPayload()
                    ? fields.with("length", data.payload().length())
                    : fields;
        }
        if (message instanceof Message.Capacity reply) {
            return fields.with("capacity", Long.toUnsignedString(reply.capacity()));
        }
        if (pools.size() > HEADLINE_POOLS) {
            return fields.with("count", pools.size()).with("pools", list(pools.subList(0, HEADLINE_POOLS)) + ",...");
        }
        return message.type().hasPools() ? fields.with("pools", list(pools)) : fields;
    }

    private static String list(List<Pool> pools) {
        return pools.isEmpty() ? "none" : pools.stream().map(Pool::toString).collect(Collectors.joining(","));
    }
}
