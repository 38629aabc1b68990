package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Unmet;
import dev.meshcert.device.Output;
import dev.meshcert.umesh.model.Dissection;
import dev.meshcert.umesh.wire.RoutingMessage;
import java.util.Optional;

/** A frame from the device, decoded. */
record HeardMessage(Output.Transmission output, Dissection content) {
    <M extends RoutingMessage> Optional<M> message(Class<M> type) {
        return Optional.ofNullable(content.message()).filter(type::isInstance).map(type::cast);
    }

    /** The complaint that this came in place of what was expected. */
    Unmet insteadOf(String expected) {
        return new Unmet(expected, content.toString(), output);
    }
}
