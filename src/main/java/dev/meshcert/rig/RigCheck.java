package dev.meshcert.rig;

import java.util.function.Supplier;

/**
 * One step of {@code meshcert doctor}.
 *
 * @param action says what it found, or throws a {@link dev.meshcert.device.DeviceException} that says what to fix
 */
public record RigCheck(String name, Supplier<String> action) {}
