package dev.meshcert.umesh.model;

import dev.meshcert.umesh.wire.Attribute;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Control;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import dev.meshcert.umesh.wire.SealedPacket;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The bits that a sender must or should leave at 0, each with its requirement. */
public enum ReservedField {
    CONTROL_1("UMESH-L2-1", "the reserved bits of control byte 1"),
    CONTROL_2("UMESH-L2-2", "the reserved bits of control byte 2"),
    REQUEST_HEADER("UMESH-RREQ-3", "the reserved bits of the RREQ header"),
    CONSTRAINT_EXTENSION("UMESH-RREQ-4", "the extension bit of each constraint"),
    CONSTRAINT("UMESH-RREQ-5", "the reserved bit of each constraint"),
    REPLY_HEADER("UMESH-RREP-2", "the reserved bits of the RREP header"),
    PROPERTY_EXTENSION("UMESH-RREP-3", "the extension bit of each property"),
    PROPERTY("UMESH-RREP-4", "the reserved bits of each property"),
    ERROR_HEADER("UMESH-RERR-2", "the reserved bit of the RERR header"),
    PARAMETER_EXTENSION("UMESH-RERR-3", "the extension bit of each parameter"),
    PARAMETER("UMESH-RERR-4", "the reserved bits of each parameter");

    private final String requirement;
    private final String phrase;

    ReservedField(String requirement, String phrase) {
        this.requirement = requirement;
        this.phrase = phrase;
    }

    public String requirement() {
        return requirement;
    }

    public String phrase() {
        return phrase;
    }

    public boolean isOfConstraint() {
        return this == CONSTRAINT_EXTENSION || this == CONSTRAINT;
    }

    public String expectation() {
        return "0 in " + phrase;
    }

    public static String describe(int bits) {
        return String.format("the bits 0x%02x set", bits);
    }

    /** The bits that are set, in their places; empty if the packet has no such field. */
    public OptionalInt in(Dissection packet) {
        SealedPacket sealed = packet.sealed();
        if (sealed == null) {
            return OptionalInt.empty();
        }
        Control control = sealed.header().control();
        IntStream occurrences = switch (this) {
            case CONTROL_1 -> IntStream.of(control.reserved(0));
            case CONTROL_2 -> sealed.head().at(0) < 0x80 ? IntStream.empty() : IntStream.of(control.reserved(1));
            default -> in(packet.message());
        };
        return occurrences.reduce((a, b) -> a | b);
    }

    private IntStream in(@Nullable RoutingMessage message) {
        if (message instanceof Request request) {
            IntStream items = request.constraints().stream().mapToInt(Constraint::reserved);
            return select(REQUEST_HEADER, request.reserved(1), CONSTRAINT_EXTENSION, CONSTRAINT, items);
        }
        if (message instanceof Reply reply) {
            IntStream items = reply.properties().stream().mapToInt(Attribute::reserved);
            return select(REPLY_HEADER, reply.reserved(0), PROPERTY_EXTENSION, PROPERTY, items);
        }
        if (message instanceof RouteError error) {
            IntStream items = error.parameters().stream().mapToInt(Attribute::reserved);
            return select(ERROR_HEADER, error.reserved(0), PARAMETER_EXTENSION, PARAMETER, items);
        }
        return IntStream.empty();
    }

    private IntStream select(
            ReservedField header, int headerBits, ReservedField extension, ReservedField rest, IntStream items) {
        if (this == header) {
            return IntStream.of(headerBits);
        }
        if (this == extension) {
            return items.map(bits -> bits & RoutingMessage.EXTENSION_BIT);
        }
        return this == rest ? items.map(bits -> bits & ~RoutingMessage.EXTENSION_BIT) : IntStream.empty();
    }
}
