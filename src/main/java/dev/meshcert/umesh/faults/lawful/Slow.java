package dev.meshcert.umesh.faults.lawful;

import dev.meshcert.device.Fields;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.faults.TamperedPacket;
import dev.meshcert.umesh.faults.UmeshTamper;

/** A lawful device that holds back what it sends and most of what it reports. */
public class Slow extends UmeshTamper {
    public static final long DELAY = 700;

    @Override
    protected void sent(TamperedPacket packet) {
        timers().after(DELAY, () -> super.sent(packet));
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
