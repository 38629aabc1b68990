package dev.meshcert.bench;

import dev.meshcert.device.Output;
import org.jspecify.annotations.Nullable;

/**
 * A rule of the model that the device broke.
 *
 * @param offending none if a deadline passed
 */
public record Breach(
        String requirement,
        String expected,
        String got,
        @Nullable Output offending) {}
