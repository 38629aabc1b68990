package dev.meshcert.amp.faults;

import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.GOODBYE_ACK;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;

/** Takes the other source wherever a revoked node may write from either. */
final class OtherSources extends Hooks {
    private Address last = UNSPECIFIED;
    private int parentLink = -1;

    @Override
    void in(Tamper device, int link, Message message) {
        super.in(device, link, message);
        if (message.is(POOL_ASSIGNED)
                && device.own().isAssignable()
                && !device.own().equals(last)) {
            last = device.own();
            parentLink = link;
        }
    }

    @Override
    void out(Tamper device, int link, Message message) {
        if (message.is(POOL_REVOKED) && message.source().isUnspecified()) {
            device.emit(link, message.readdressed(last, message.destination()));
        } else if (message.is(GOODBYE_ACK) && link == parentLink) {
            device.emit(link, message.readdressed(UNSPECIFIED, message.destination()));
        } else {
            device.emit(link, message);
        }
    }
}
