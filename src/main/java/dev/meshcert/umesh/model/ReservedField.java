package dev.meshcert.umesh.model;

import dev.meshcert.umesh.wire.Attribute;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import dev.meshcert.umesh.wire.SealedPacket;
import java.util.List;
import java.util.function.ToIntFunction;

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

    static final int ABSENT = -1;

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

    /** The bits that are set, in their places; {@link #ABSENT} if the packet has no such field. */
    public int in(Dissection packet) {
        SealedPacket sealed = packet.sealed();
        RoutingMessage message = packet.message();
        if (sealed == null) {
            return ABSENT;
        }
        return switch (this) {
            case CONTROL_1 -> sealed.header().control().reserved(0);
            case CONTROL_2 ->
                sealed.head().at(0) < 0x80 ? ABSENT : sealed.header().control().reserved(1);
            case REQUEST_HEADER -> message instanceof Request ? message.reserved(1) : ABSENT;
            case REPLY_HEADER -> message instanceof Reply ? message.reserved(0) : ABSENT;
            case ERROR_HEADER -> message instanceof RouteError ? message.reserved(0) : ABSENT;
            case CONSTRAINT_EXTENSION, CONSTRAINT ->
                message instanceof Request request ? in(request.constraints(), Constraint::reserved) : ABSENT;
            case PROPERTY_EXTENSION, PROPERTY ->
                message instanceof Reply reply ? in(reply.properties(), Attribute::reserved) : ABSENT;
            case PARAMETER_EXTENSION, PARAMETER ->
                message instanceof RouteError error ? in(error.parameters(), Attribute::reserved) : ABSENT;
        };
    }

    private <T> int in(List<T> items, ToIntFunction<T> reserved) {
        int bits = 0;
        for (T item : items) {
            bits |= reserved.applyAsInt(item);
        }
        boolean extension = this == CONSTRAINT_EXTENSION || this == PROPERTY_EXTENSION || this == PARAMETER_EXTENSION;
        return items.isEmpty()
                ? ABSENT
                : bits & (extension ? RoutingMessage.EXTENSION_BIT : ~RoutingMessage.EXTENSION_BIT);
    }
}
