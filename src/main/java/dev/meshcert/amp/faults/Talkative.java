package dev.meshcert.amp.faults;

import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.HELLO;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Signal;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Input;

/** Adds lawful traffic that nobody asked for. */
final class Talkative extends Hooks {
    private static final long PERIOD = 15;
    private boolean leaving;

    @Override
    void starting(Tamper device) {
        super.starting(device);
        chatter(device);
    }

    @Override
    void acting(Tamper device, Input.Action action) {
        leaving |= action.name().equals(Agent.SHUTDOWN);
        super.acting(device, action);
    }

    @Override
    void out(Tamper device, int link, Message message) {
        super.out(device, link, message);
        if (message.is(HELLO)) {
            super.out(device, link, message);
        }
    }

    private void chatter(Tamper device) {
        if (leaving) {
            return;
        }
        if (device.own().isAssignable() && device.links().contains(0)) {
            device.emit(0, new Signal(HELLO, device.own(), UNSPECIFIED));
            device.stack.act(new Input.Action(Agent.REBALANCE, Fields.NONE));
        }
        device.timers.after(PERIOD, () -> chatter(device));
    }
}
