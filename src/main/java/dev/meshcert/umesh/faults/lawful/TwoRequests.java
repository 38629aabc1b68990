package dev.meshcert.umesh.faults.lawful;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.umesh.faults.PacketTamper;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import java.util.HashSet;
import java.util.Set;

/** A lawful device with room for two requests, which drops any other until one has expired, and any unicast one. */
public final class TwoRequests extends PacketTamper {
    private static final long LIFETIME = 3000;

    private final Set<Long> held = new HashSet<>();
    private final Set<Long> expired = new HashSet<>();

    @Override
    protected void received(Bytes frame) {
        if (message(frame, Request.class)
                        .map(request -> header(frame).map(Header::dtid).isEmpty() && admits(request.id()))
                        .orElse(true)
                && message(frame, Reply.class)
                        .filter(reply -> expired.contains(reply.id()))
                        .isEmpty()) {
            super.received(frame);
        }
    }

    private boolean admits(long id) {
        if (held.size() < 2 && held.add(id)) {
            expired.remove(id);
            timers().after(LIFETIME, () -> {
                held.remove(id);
                expired.add(id);
            });
        }
        return held.contains(id);
    }
}
