package dev.meshcert.umesh.faults.lawful;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.faults.TamperedPacket;
import dev.meshcert.umesh.faults.UmeshTamper;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A lawful device that gives a search up, and says so, when it is asked for another. */
public final class LatestSearch extends UmeshTamper {
    private final Set<Bytes> abandoned = new HashSet<>();
    private @Nullable Bytes open;

    @Override
    protected void acted(String action, Fields fields) {
        if (action.equals(Actions.DISCOVER)) {
            if (open != null) {
                abandoned.add(open);
                super.reported(Events.NO_ROUTE, Fields.of(Field.ADDRESS, open));
            }
            open = Formats.address(fields);
            abandoned.remove(open);
        }
        super.acted(action, fields);
    }

    @Override
    protected void sent(TamperedPacket packet) {
        if (relaying || !packet.carries(Request.class, request -> abandoned.contains(request.address()))) {
            super.sent(packet);
        }
    }

    @Override
    protected void reported(String event, Fields fields) {
        if (event.equals(Events.ROUTE) || event.equals(Events.NO_ROUTE)) {
            if (abandoned.contains(Formats.address(fields))) {
                return;
            }
            open = null;
        }
        super.reported(event, fields);
    }
}
