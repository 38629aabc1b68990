package dev.meshcert.amp.faults;

import dev.meshcert.amp.wire.Message;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Input;
import java.util.HashMap;
import java.util.Map;

/** Defends itself as section 5.2 allows. */
final class CutsOffAttackers extends Hooks {
    private static final int MOST_OFFENCES = 3;

    private final Map<Integer, Integer> offences = new HashMap<>();

    @Override
    void in(Tamper device, int link, Message message) {
        boolean offends = message.type().isForwardable()
                && !(message.source().isValid() && message.destination().isValid());
        if (offends && offences.merge(link, 1, Integer::sum) == MOST_OFFENCES) {
            device.stack.link(new Input.Link(link, false, Fields.NONE));
        }
        super.in(device, link, message);
    }
}
