package dev.meshcert.results;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What fuzzing tried and found. It bears on no verdict. */
public record FuzzResult(List<Target> targets, List<Finding> findings) {
    /**
     * A codec or a device.
     *
     * @param tries how many messages it was given, apart from those that confirmed and shrank findings
     * @param states those in which a device was fuzzed
     * @param notes what was left out, and why
     */
    public record Target(String name, long tries, List<String> states, List<String> notes) {}

    /**
     * One way to make a target misbehave.
     *
     * @param state present for a device
     * @param requirement the id that unlawful output breaks
     * @param confirmed whether it happened again after a reset; if not, the moves are not shrunk
     * @param file where it is saved, relative to the results
     * @param again the command that replays it
     */
    public record Finding(
            Kind kind,
            String target,
            @Nullable String state,
            @Nullable String requirement,
            String cause,
            boolean confirmed,
            List<String> moves,
            String file,
            String again,
            List<TraceEntry> trace) {}

    /** How a target misbehaved. */
    public enum Kind {
        /** A device rebooted or ended, or a codec threw what is no named refusal. */
        CRASH,
        HANG,
        /** A device broke a rule of the model. */
        UNLAWFUL_OUTPUT,
        /** A codec's encoding of a message decodes to other fields. */
        ROUND_TRIP;

        @JsonValue
        public String label() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }
}
