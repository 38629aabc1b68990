package dev.meshcert.protocol;

import dev.meshcert.bytes.Bytes;
import java.util.List;

/**
 * The fuzzer's hold on a device in one {@link FuzzState}. What it draws holds no key and none of the device's own
 * choices, but fixed stand-ins for them, so that the same letters mean the same to every device.
 */
public interface Conversation {
    /**
     * A message before it is sealed.
     *
     * @param route who sends it, and how it is sealed
     */
    record Letter(String route, Bytes bytes) {}

    /** Saved findings refer to these names. */
    List<String> routes();

    /** A well-formed message, with values that favour the boundaries. */
    Letter draw(Dice dice);

    /** Fills in the stand-ins, adds the counter, check and length that the route calls for, and injects the frame. */
    void send(Letter letter);

    /** The links that may be dropped and raised again. */
    default List<Integer> links() {
        return List.of();
    }

    /** Drops one of {@link #links()}, and raises it again. */
    default void flap(int link) {}

    /** Sends what a lawful device answers after any letters at all, and tells whether the answer came in time. */
    boolean answersProbe();
}
