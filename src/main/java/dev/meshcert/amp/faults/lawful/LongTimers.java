package dev.meshcert.amp.faults.lawful;

import dev.meshcert.amp.stack.Parts;
import dev.meshcert.amp.stack.Timing;
import dev.meshcert.device.Fields;

/** Long timers, for a node that is {@link DelayedInputs}. */
public final class LongTimers extends Parts {
    public LongTimers(Fields settings) {
        super(settings);
    }

    @Override
    public Timing timing() {
        return new Timing(DelayedInputs.DELAY + 10, 5000, 60_000, 5000, 120_000, 5000);
    }
}
