package dev.meshcert.tamper;

import dev.meshcert.device.Frame;
import java.util.Optional;

/** How a {@link Tamper} reads and writes one protocol's messages. */
public interface MessageFormat<M> {
    /** Empty for a frame that cannot be read, which then passes unchanged. */
    Optional<M> decode(Frame frame);

    Frame encode(int link, M message);
}
