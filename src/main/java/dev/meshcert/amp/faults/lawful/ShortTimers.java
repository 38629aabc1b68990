package dev.meshcert.amp.faults.lawful;

import dev.meshcert.amp.stack.Parts;
import dev.meshcert.amp.stack.RoutingTable;
import dev.meshcert.amp.stack.Timing;
import dev.meshcert.device.Fields;

/** Short timers, and routes that live as briefly as the declaration allows. */
public class ShortTimers extends Parts {
    public ShortTimers(Fields settings) {
        super(settings);
    }

    @Override
    public Timing timing() {
        return new Timing(1, 10, 20, 10, 400, 10);
    }

    @Override
    public RoutingTable routingTable(RoutingTable.Context context) {
        return new RoutingTable(context.withTimeout(context.timeout() * 3 / 4));
    }
}
