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

    /** Whether it makes a device non-conformant. */
    public boolean fails(boolean strict) {
        return this == FAIL || (strict && this == WARN);
    }

    /** Whether the requirement applies and still has no answer. */
    public boolean isOpen() {
        return this == INCONCLUSIVE || this == NOT_RUN;
    }

    @JsonValue
    public String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
