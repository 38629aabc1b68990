package dev.meshcert.umesh.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Description;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import dev.meshcert.umesh.wire.SealedPacket;
import dev.meshcert.umesh.wire.Tid;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A frame, decoded as far as it goes.
 *
 * @param sealed null if the header cannot be read
 * @param packet null if the CRC or tag cannot be confirmed either
 * @param message null unless it is a sound uORP message
 * @param problem why decoding stopped; empty if it did not
 */
public record Dissection(
        Bytes frame,
        @Nullable SealedPacket sealed,
        @Nullable Packet packet,
        @Nullable RoutingMessage message,
        String problem)
        implements Supplier<Description> {

    /** The longest frame whose bytes fit a line beside its fields. */
    private static final int SHOWN_WHOLE = 40;

    /** Whether it is a unicast to this TID or, for null, a broadcast. */
    public boolean isFor(@Nullable Tid dtid) {
        return sealed != null && Objects.equals(sealed.header().dtid(), dtid);
    }

    @Override
    public Description get() {
        if (sealed == null) {
            Fields fields = Fields.of("problem", problem).with("bytes", frame);
            return new Description("Malformed packet", fields, fields);
        }
        Header header = sealed.header();
        Tid dtid = header.dtid();
        Fields link = Fields.of("dtid", dtid == null ? "broadcast" : dtid)
                .with("stid", header.stid())
                .with("mode", header.mode())
                .with("l3", header.l3());
        if (message != null) {
            Fields routing = fields(message);
            return new Description(message.type().name(), routing, link.with(routing));
        }
        Fields all = packet == null ? link.with("body", sealed.body()) : link.with("data", packet.payload());
        if (!problem.isEmpty()) {
            all = all.with("problem", problem);
        }
        return new Description(packet == null ? "Unverified packet" : "Packet", all, all);
    }

    /** A message as a finding quotes it. */
    static String spell(RoutingMessage message) {
        return message.type() + " " + fields(message);
    }

    private static Fields fields(RoutingMessage message) {
        if (message instanceof Request request) {
            return Fields.of("id", request.id())
                    .with("address", request.address())
                    .with("constraints", list(request.constraints()));
        }
        if (message instanceof Reply reply) {
            return Fields.of("id", reply.id())
                    .with("label", reply.label())
                    .with("properties", list(reply.properties()));
        }
        RouteError error = (RouteError) message;
        return Fields.of("error", error.error()).with("parameters", list(error.parameters()));
    }

    private static String list(List<?> items) {
        return items.stream().map(Object::toString).collect(Collectors.joining(", ", "[", "]"));
    }

    @Override
    public String toString() {
        Description description = get();
        String text = description.name() + " " + description.details();
        return sealed == null || frame.length() > SHOWN_WHOLE ? text : text + " bytes=" + frame;
    }
}
