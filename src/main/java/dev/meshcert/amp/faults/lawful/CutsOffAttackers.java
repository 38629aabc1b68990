package dev.meshcert.amp.faults.lawful;

import dev.meshcert.amp.faults.AmpTamper;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Input;
import java.util.HashMap;
import java.util.Map;

/** Defends itself as section 5.2 allows. */
public final class CutsOffAttackers extends AmpTamper {
    private static final int MOST_OFFENCES = 3;

    private final Map<Integer, Integer> breaches = new HashMap<>();

    @Override
    protected void in(int link, Message message) {
        boolean offends = message.type().isForwardable()
                && !(message.source().isValid() && message.destination().isValid());
        if (offends && breaches.merge(link, 1, Integer::sum) == MOST_OFFENCES) {
            stack().link(new Input.Link(link, false, Fields.NONE));
        }
        super.in(link, message);
    }
}
