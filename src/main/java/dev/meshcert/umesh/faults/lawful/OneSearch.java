package dev.meshcert.umesh.faults.lawful;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.RefusedException;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.faults.PacketTamper;
import dev.meshcert.umesh.wire.Tid;
import java.util.HashSet;
import java.util.Set;

/** A lawful device that refuses a second search while one is open, and the loss of a neighbour that it never knew. */
public final class OneSearch extends PacketTamper {
    private final Set<Tid> known = new HashSet<>();
    private boolean searching;

    @Override
    protected void received(Bytes frame) {
        header(frame).ifPresent(header -> known.add(header.stid()));
        super.received(frame);
    }

    @Override
    protected void acted(String action, Fields fields) {
        if (action.equals(Actions.DISCOVER) && searching) {
            throw new RefusedException("a search is open");
        }
        if (action.equals(Actions.NEIGHBOUR_LOST) && !known.contains(Formats.tid(fields, Field.TID))) {
            throw new RefusedException("no neighbour has that TID");
        }
        super.acted(action, fields);
        searching |= action.equals(Actions.DISCOVER);
        if (fields.has(Field.TID)) {
            known.add(Formats.tid(fields, action.equals(Actions.NEIGHBOUR_RENAMED) ? Field.TO : Field.TID));
        }
    }

    @Override
    protected void reported(String event, Fields fields) {
        searching &= !event.equals(Events.ROUTE) && !event.equals(Events.NO_ROUTE);
        super.reported(event, fields);
    }
}
