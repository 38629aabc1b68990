package dev.meshcert.umesh.stack;

import dev.meshcert.device.Fields;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Timers;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.wire.Tid;
import org.jspecify.annotations.Nullable;

/** "Node identification": the node's TID, its rotation, and the three rules of acceptance. */
final class Identity {
    private final Platform platform;
    private final Timers timers;
    private final Parts parts;
    private final Configuration configuration;
    private Tid current;
    private @Nullable Tid previous;
    private long graceEnd;

    Identity(Platform platform, Timers timers, Parts parts, Configuration configuration) {
        this.platform = platform;
        this.timers = timers;
        this.parts = parts;
        this.configuration = configuration;
        this.current = new Tid(parts.drawTid(platform));
    }

    /** Reports the TID, and sets the time of the next. */
    void announce() {
        platform.report(Events.TID, Fields.of(Field.TID, current));
        if (configuration.rotation() > 0) {
            timers.after(configuration.rotation(), this::rotate);
        }
    }

    private void rotate() {
        previous = current;
        graceEnd = platform.now() + configuration.grace();
        current = new Tid(parts.drawTid(platform));
        announce();
    }

    Tid current() {
        return current;
    }

    /** A broadcast has no destination. */
    boolean accepts(@Nullable Tid dtid) {
        return dtid == null || dtid.equals(current) || (dtid.equals(previous) && platform.now() < graceEnd);
    }
}
