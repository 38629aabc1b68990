package dev.meshcert.umesh.faults.lawful;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.faults.PacketTamper;

/** A lawful device that holds back what it sends and most of what it reports. */
public class Slow extends PacketTamper {
    public static final long DELAY = 700;

    @Override
    protected void sent(Bytes frame) {
        timers().after(DELAY, () -> super.sent(frame));
    }

    @Override
    protected void reported(String event, Fields fields) {
        if (event.equals(Events.TID) || event.equals(Events.NO_ROUTE)) {
            super.reported(event, fields);
        } else {
            timers().after(DELAY, () -> super.reported(event, fields));
        }
    }
}
