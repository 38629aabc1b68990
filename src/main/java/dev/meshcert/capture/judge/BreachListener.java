package dev.meshcert.capture.judge;

import dev.meshcert.capture.select.Sender;
import dev.meshcert.results.Mismatch;

/** Hears of breaches as they are found. */
public interface BreachListener {
    BreachListener NONE = new BreachListener() {};

    /** It is certain unless the verdict on it depends on later frames. */
    default void broken(String requirement, Sender sender, long frame, Mismatch mismatch, boolean certain) {}

    /** The frame has turned out to be a copy of a later one. */
    default void withdrawn(String requirement, long frame, long original) {}
}
