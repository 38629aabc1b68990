package dev.meshcert.cli;

import picocli.CommandLine.Option;

/** Whether a SHOULD weighs as much as a MUST. */
final class StrictOption {
    @Option(names = "--strict", description = "Counts a broken SHOULD as a failure.")
    boolean on;
}
