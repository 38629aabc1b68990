package dev.meshcert.results;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** One step of a scenario. */
public record StepResult(String keyword, String text, Status status) {
    /** How far a step got. */
    public enum Status {
        PASSED,
        /** The scenario ended here. */
        STOPPED,
        SKIPPED;

        @JsonValue
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
