package dev.meshcert.cli;

import java.util.List;
import picocli.CommandLine.Option;

/** Whether a SHOULD weighs as much as a MUST. */
final class StrictOption {
    @Option(names = "--strict", description = "Counts a broken SHOULD as a failure.")
    boolean on;

    /** For a command that runs the same again. */
    List<String> arguments() {
        return on ? List.of("--strict") : List.of();
    }
}
