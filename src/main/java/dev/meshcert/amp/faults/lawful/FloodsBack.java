package dev.meshcert.amp.faults.lawful;

import dev.meshcert.amp.faults.AmpTamper;
import dev.meshcert.amp.wire.Message;
import java.util.Optional;

/** Sends one more copy of each message that it forwards, on the link that the message came on. */
public final class FloodsBack extends AmpTamper {
    private Optional<Message> copy = Optional.empty();

    @Override
    protected void in(int link, Message message) {
        copy = Optional.empty();
        super.in(link, message);
        copy.filter(sent -> sent.source().equals(message.source())).ifPresent(sent -> emit(link, sent));
    }

    @Override
    protected void out(int link, Message message) {
        if (message.type().isForwardable()) {
            copy = Optional.of(message);
        }
        super.out(link, message);
    }
}
