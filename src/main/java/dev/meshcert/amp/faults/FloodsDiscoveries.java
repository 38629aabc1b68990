package dev.meshcert.amp.faults;

import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;

import dev.meshcert.amp.wire.Message;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Copies each forwarded discovery to the links that its route left out (section 2.4.1). */
final class FloodsDiscoveries extends Hooks {
    private final Set<Integer> spoken = new TreeSet<>();
    private @Nullable Message onward;

    @Override
    void in(Tamper device, int link, Message message) {
        spoken.clear();
        onward = null;
        super.in(device, link, message);
        Message copy = onward;
        if (copy != null) {
            device.linksBut(link).stream()
                    .filter(other -> !spoken.contains(other) && !device.isGateway(other))
                    .forEach(other -> device.emit(other, copy));
        }
    }

    @Override
    void out(Tamper device, int link, Message message) {
        super.out(device, link, message);
        if (message.is(ROUTE_DISCOVERY)) {
            spoken.add(link);
            onward = message;
        }
    }
}
