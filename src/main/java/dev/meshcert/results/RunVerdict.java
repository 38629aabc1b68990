package dev.meshcert.results;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** The verdict on a run. */
public enum RunVerdict {
    CONFORMANT(0),
    PARTIAL(0),
    NON_CONFORMANT(1),
    INCOMPLETE(3);

    private final int exitCode;

    RunVerdict(int exitCode) {
        this.exitCode = exitCode;
    }

    public int exitCode() {
        return exitCode;
    }

    @JsonValue
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
