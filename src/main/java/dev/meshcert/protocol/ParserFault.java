package dev.meshcert.protocol;

import dev.meshcert.device.Firmware;
import java.util.function.Function;

/**
 * A device that crashes or hangs on some input. It breaks no requirement, and proves that the fuzzer can find it.
 *
 * @param name unique among its protocol's faults and variants
 */
public record ParserFault(String name, String description, Function<Settings, Firmware> firmware) {}
