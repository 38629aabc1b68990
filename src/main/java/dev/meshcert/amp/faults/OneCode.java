package dev.meshcert.amp.faults;

import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Input;
import dev.meshcert.device.RefusedException;

/** Refuses an acknowledged datagram while another is in flight. */
final class OneCode extends Hooks {
    private boolean inFlight;

    @Override
    void acting(Tamper device, Input.Action action) {
        if (inFlight && action.name().equals(Agent.SEND) && action.fields().flag(Agent.ACK)) {
            throw new RefusedException("a code is in flight");
        }
        super.acting(device, action);
    }

    @Override
    void out(Tamper device, int link, Message message) {
        inFlight |= message.is(ACKNOWLEDGED_DATAGRAM) && message.source().equals(device.own());
        super.out(device, link, message);
    }

    @Override
    void reporting(Tamper device, String event, Fields fields) {
        inFlight &= !event.equals(Agent.ACKED);
        super.reporting(device, event, fields);
    }
}
