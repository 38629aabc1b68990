package dev.meshcert.amp.faults;

import dev.meshcert.amp.wire.Message;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;

/** All that passes between a stack and its board. Each hook passes it on unchanged, unless it is overridden. */
class Hooks {
    void starting(Tamper device) {
        device.stack.start();
    }

    void linking(Tamper device, Input.Link change) {
        device.stack.link(change);
    }

    void acting(Tamper device, Input.Action action) {
        device.stack.act(action);
    }

    void reporting(Tamper device, String event, Fields fields) {
        device.board.report(event, fields);
    }

    void receiving(Tamper device, Frame frame) {
        device.format
                .read(frame.data())
                .ifPresentOrElse(message -> in(device, frame.link(), message), () -> device.stack.receive(frame));
    }

    void transmitting(Tamper device, Frame frame) {
        device.format
                .read(frame.data())
                .ifPresentOrElse(message -> out(device, frame.link(), message), () -> device.board.transmit(frame));
    }

    /** A well-formed message on its way to the stack. */
    void in(Tamper device, int link, Message message) {
        device.feed(link, message);
    }

    /** A well-formed message on its way from the stack. */
    void out(Tamper device, int link, Message message) {
        device.emit(link, message);
    }
}
