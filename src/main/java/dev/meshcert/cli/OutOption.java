package dev.meshcert.cli;

import java.nio.file.Path;
import picocli.CommandLine.Option;

/** The report folder, for the commands in which its default is fixed. */
final class OutOption {
    @Option(names = "--out", paramLabel = "DIR", description = "Where the reports go. Default: reports.")
    Path folder = Path.of("reports");
}
