package dev.meshcert.amp.faults.lawful;

import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.faults.AmpTamper;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Input;
import dev.meshcert.device.RefusedException;

/** Refuses an acknowledged datagram while another is in flight. */
public final class OneCode extends AmpTamper {
    private boolean inFlight;

    @Override
    public void act(Input.Action action) {
        if (inFlight && action.name().equals(Agent.SEND) && action.fields().flag(Agent.ACK)) {
            throw new RefusedException("a code is in flight");
        }
        super.act(action);
    }

    @Override
    protected void out(int link, Message message) {
        inFlight |= message.is(ACKNOWLEDGED_DATAGRAM) && message.source().equals(own());
        super.out(link, message);
    }

    @Override
    protected void report(String event, Fields fields) {
        inFlight &= !event.equals(Agent.ACKED);
        super.report(event, fields);
    }
}
