package dev.meshcert.protocol;

import dev.meshcert.device.Firmware;
import java.util.Set;
import java.util.function.Function;

/**
 * An unusual device, which proves that scenarios test the draft and not the reference's habits.
 *
 * @param name unique within its protocol, in lower case with dashes
 * @param departures the ids that it breaks on purpose, as a dialect does; none for a lawful device
 */
public record Variant(String name, String description, Set<String> departures, Function<Settings, Firmware> firmware) {
    /** A lawful device: no requirement may fail, warn or be inconclusive. */
    public Variant(String name, String description, Function<Settings, Firmware> firmware) {
        this(name, description, Set.of(), firmware);
    }
}
