package dev.meshcert.rig;

import java.util.function.Supplier;

/**
 * One step of {@code meshcert doctor}.
 *
 * @param check says what it found, or throws a {@link dev.meshcert.device.DeviceException} that says what to fix
 */
public record Probe(String name, Supplier<String> check) {}
