package dev.meshcert.umesh.faults.lawful;

import dev.meshcert.umesh.faults.TamperedPacket;
import dev.meshcert.umesh.faults.UmeshTamper;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import java.util.HashSet;
import java.util.Set;

/** A lawful device with room for two requests, which drops any other until one has expired, and any unicast one. */
public final class TwoRequests extends UmeshTamper {
    private static final long LIFETIME = 3000;

    private final Set<Long> held = new HashSet<>();
    private final Set<Long> expired = new HashSet<>();

    @Override
    protected void received(TamperedPacket packet) {
        if (!packet.carries(Request.class, request -> packet.dtid() != null || !admits(request.id()))
                && !packet.carries(Reply.class, reply -> expired.contains(reply.id()))) {
            super.received(packet);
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
