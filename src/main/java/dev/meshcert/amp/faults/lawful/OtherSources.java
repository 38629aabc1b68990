package dev.meshcert.amp.faults.lawful;

import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.GOODBYE_ACK;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;

import dev.meshcert.amp.faults.AmpTamper;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;

/** Takes the other source wherever a revoked node may write from either. */
public final class OtherSources extends AmpTamper {
    private Address last = UNSPECIFIED;
    private int parentLink = -1;

    @Override
    protected void in(int link, Message message) {
        Address before = own();
        super.in(link, message);
        if (message.is(POOL_ASSIGNED) && own().isAssignable() && !own().equals(before)) {
            last = own();
            parentLink = link;
        }
    }

    @Override
    protected void out(int link, Message message) {
        if (message.is(POOL_REVOKED) && message.source().isUnspecified()) {
            emit(link, message.readdressed(last, message.destination()));
        } else if (message.is(GOODBYE_ACK) && link == parentLink) {
            emit(link, message.readdressed(UNSPECIFIED, message.destination()));
        } else {
            emit(link, message);
        }
    }
}
