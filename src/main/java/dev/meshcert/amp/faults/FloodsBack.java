package dev.meshcert.amp.faults;

import dev.meshcert.amp.wire.Message;
import java.util.Optional;

/** Sends one more copy of each message that it forwards, on the link that the message came on. */
final class FloodsBack extends Hooks {
    private Optional<Message> copy = Optional.empty();

    @Override
    void in(Tamper device, int link, Message message) {
        copy = Optional.empty();
        super.in(device, link, message);
        copy.filter(sent -> sent.source().equals(message.source())).ifPresent(sent -> device.emit(link, sent));
    }

    @Override
    void out(Tamper device, int link, Message message) {
        if (message.type().isForwardable()) {
            copy = Optional.of(message);
        }
        super.out(device, link, message);
    }
}
