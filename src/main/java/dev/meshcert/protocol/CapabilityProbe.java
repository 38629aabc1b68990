package dev.meshcert.protocol;

import dev.meshcert.bench.Session;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Provokes optional features on a freshly reset device. The probe or the watcher reports what shows, through {@link
 * Findings}. It may throw as a step does, which means only that nothing more showed.
 *
 * @param capabilities it is played only while one of these is neither declared nor shown; with none, always
 */
public record CapabilityProbe(Set<String> capabilities, Consumer<Session> stimulus) {}
