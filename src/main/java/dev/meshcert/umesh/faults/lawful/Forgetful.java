package dev.meshcert.umesh.faults.lawful;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.faults.TamperedPacket;
import dev.meshcert.umesh.wire.Attribute;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A lawful, slow device that forgets an attempt when it makes the next, and a route after a while. */
public final class Forgetful extends Slow {
    private static final long ROUTE_LIFETIME = 20_000;

    private final Set<Bytes> sought = new HashSet<>();
    private final Map<Bytes, Long> latestIds = new HashMap<>();
    private final Set<Long> forgottenIds = new HashSet<>();
    private final Set<Long> expiredLabels = new HashSet<>();

    @Override
    protected void acted(String action, Fields fields) {
        if (action.equals(Actions.LABELLED_DATA) && expiredLabels.contains(fields.number(Field.LABEL))) {
            Attribute label = new Attribute(parts().labelParameter(), fields.number(Field.LABEL));
            super.sent(
                    packet(Formats.tid(fields, Field.STID), new RouteError(RouteError.INVALID_LABEL, List.of(label))));
            return;
        }
        if (action.equals(Actions.DISCOVER)) {
            sought.add(Formats.address(fields));
        }
        super.acted(action, fields);
    }

    @Override
    protected void received(TamperedPacket packet) {
        if (!packet.carries(Reply.class, reply -> forgottenIds.contains(reply.id()))) {
            super.received(packet);
        }
    }

    @Override
    protected void sent(TamperedPacket packet) {
        packet.message(Request.class)
                .filter(request -> !relaying && sought.contains(request.address()))
                .map(request -> latestIds.put(request.address(), request.id()))
                .ifPresent(earlier -> timers().after(DELAY, () -> forgottenIds.add(earlier)));
        packet.message(Reply.class)
                .ifPresent(reply -> timers().after(ROUTE_LIFETIME, () -> expiredLabels.add(reply.label())));
        if (!packet.carries(
                RouteError.class, error -> expiredLabels.containsAll(error.labels(parts().labelParameter())))) {
            super.sent(packet);
        }
    }
}
