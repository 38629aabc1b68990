package dev.meshcert.cli;

import dev.meshcert.text.UsageException;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** A limit in wall time. */
final class MinutesOption {
    private static final double A_YEAR = 365 * 24 * 60;

    @Option(
            names = "--minutes",
            paramLabel = "N",
            description = "Stops after N minutes in all, which may be a fraction.")
    @Nullable
    Double minutes;

    OptionalLong millis() {
        if (minutes == null) {
            return OptionalLong.empty();
        }
        if (!(minutes > 0 && minutes <= A_YEAR)) {
            throw new UsageException("--minutes must be above 0, and at most a year");
        }
        return OptionalLong.of((long) Math.ceil(minutes * 60_000));
    }
}
