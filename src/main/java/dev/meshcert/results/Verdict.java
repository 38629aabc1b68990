package dev.meshcert.results;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** The verdict on a requirement or a scenario. */
public enum Verdict {
    PASS,
    FAIL,
    WARN,
    INCONCLUSIVE,
    NOT_APPLICABLE,
    NOT_RUN,
    DECLARED;

    public boolean isBreach() {
        return this == FAIL || this == WARN;
    }

    @JsonValue
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
