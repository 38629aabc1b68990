package dev.meshcert.bench;

import dev.meshcert.device.Output;

/** An every-frame rule that an output broke. */
public record Breach(String requirement, String expected, String got, Output offending) {}
