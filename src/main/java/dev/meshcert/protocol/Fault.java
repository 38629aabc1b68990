package dev.meshcert.protocol;

import dev.meshcert.device.Firmware;
import java.util.function.Function;

/**
 * A device with one seeded defect, which proves that a requirement's scenarios can fail.
 *
 * @param name unique within its protocol, in lower case with dashes
 * @param requirement the id that it breaks; the other ids of that Rule share it
 * @param description what the device does wrong
 */
public record Fault(String name, String requirement, String description, Function<Settings, Firmware> firmware) {}
