package dev.meshcert.umesh.faults;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.umesh.contract.Events;

/** A lawful device that holds back what it sends and most of what it reports. */
class Slow extends Tap {
    static final long DELAY = 700;

    Slow(Wiring wiring) {
        super(wiring);
    }

    @Override
    void sent(Bytes frame) {
        wiring.timers().after(DELAY, () -> super.sent(frame));
    }

    @Override
    void reported(String event, Fields fields) {
        if (event.equals(Events.TID) || event.equals(Events.NO_ROUTE)) {
            super.reported(event, fields);
        } else {
            wiring.timers().after(DELAY, () -> super.reported(event, fields));
        }
    }
}
