package dev.meshcert.amp.faults.lawful;

import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.HELLO;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.faults.AmpTamper;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Signal;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Input;

/** Adds lawful traffic that nobody asked for. */
public final class Talkative extends AmpTamper {
    private static final long PERIOD = 15;
    private boolean leaving;

    @Override
    public void start() {
        super.start();
        chatter();
    }

    @Override
    public void act(Input.Action action) {
        leaving |= action.name().equals(Agent.SHUTDOWN);
        super.act(action);
    }

    @Override
    protected void out(int link, Message message) {
        super.out(link, message);
        if (message.is(HELLO)) {
            super.out(link, message);
        }
    }

    private void chatter() {
        if (leaving) {
            return;
        }
        if (own().isAssignable() && links().contains(0)) {
            emit(0, new Signal(HELLO, own(), UNSPECIFIED));
            stack().act(new Input.Action(Agent.REBALANCE, Fields.NONE));
        }
        timers().after(PERIOD, () -> chatter());
    }
}
