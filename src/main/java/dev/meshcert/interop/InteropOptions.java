package dev.meshcert.interop;

import dev.meshcert.device.Fields;
import java.util.List;

/**
 * How to run the matrix.
 *
 * @param settings the readings that the reference follows
 * @param diagonal whether a device that can be started twice meets a copy of itself
 * @param arguments the command-line arguments that a repeat needs, besides those of the devices
 */
public record InteropOptions(long seed, boolean strict, Fields settings, boolean diagonal, List<String> arguments) {}
