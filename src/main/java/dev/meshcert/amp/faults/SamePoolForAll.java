package dev.meshcert.amp.faults;

import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.Pool;
import java.util.List;

/** Lists the pools of its first offer in every offer and assignment. */
final class SamePoolForAll extends AmpTamper {
    private List<Pool> first = List.of();

    @Override
    protected void out(int link, Message message) {
        boolean gives = !message.pools().isEmpty() && !message.is(MessageType.POOL_REVOKED);
        if (gives && first.isEmpty()) {
            first = message.pools();
        }
        super.out(link, gives ? Builds.withPools(message, first) : message);
    }
}
