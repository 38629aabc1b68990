package dev.meshcert.protocol;

import dev.meshcert.bench.Session;
import java.util.function.Function;

/**
 * A state in which a device is fuzzed.
 *
 * @param name saved findings refer to it, so it keeps its meaning from release to release
 * @param opening brings a freshly reset device there, or throws as a step does that cannot
 */
public record FuzzState(String name, Function<Session, Conversation> opening) {}
