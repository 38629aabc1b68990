package dev.meshcert.umesh.faults.lawful;

import dev.meshcert.device.Fields;
import dev.meshcert.device.RefusedException;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.faults.TamperedPacket;
import dev.meshcert.umesh.faults.UmeshTamper;
import dev.meshcert.umesh.wire.Tid;
import java.util.HashSet;
import java.util.Set;

/** A lawful device that refuses a second search while one is open, and the loss of a neighbour that it never knew. */
public final class OneSearch extends UmeshTamper {
    private final Set<Tid> known = new HashSet<>();

    @Override
    protected void received(TamperedPacket packet) {
        known.add(packet.stid());
        super.received(packet);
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
        if (fields.has(Field.TID)) {
            known.add(Formats.tid(fields, action.equals(Actions.NEIGHBOUR_RENAMED) ? Field.TO : Field.TID));
        }
    }
}
