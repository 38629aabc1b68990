package dev.meshcert.device.agent;

import java.util.List;
import java.util.Optional;

/**
 * Carries lines to and from the other end, one byte to a character. It may lose, damage, repeat or reorder them. Once
 * the other end is gone for good, its methods throw {@link dev.meshcert.device.DeviceLostException}.
 */
public interface LineChannel extends AutoCloseable {
    /** Never blocks for long: a line that cannot be sent is lost. */
    void send(String line);

    default void sendAll(List<String> lines) {
        lines.forEach(this::send);
    }

    Optional<String> receive(long timeoutMillis);

    /** How long this many characters take on the wire. */
    default long transferMillis(int characters) {
        return 0;
    }

    /** Why nothing can arrive at present, if the channel knows and still hopes that it will pass. */
    default Optional<String> outage() {
        return Optional.empty();
    }

    @Override
    void close();
}
