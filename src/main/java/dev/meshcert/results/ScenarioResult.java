package dev.meshcert.results;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of one scenario, for one requirement.
 *
 * @param reason present unless it passed
 * @param location the feature file and line
 * @param seenIn for a breach of a rule of the model during another requirement's scenario, that requirement's id
 * @param again the command that repeats it
 * @param deviceMillis how long it took on the device's clock
 * @param cause the rule of the model whose breach ended it, or came before its set-up failed
 * @param feature for what a walk found, a feature file that shows it again; it is saved at the location
 * @param moves how many its walks made, if it took any
 */
public record ScenarioResult(
        String name,
        Verdict verdict,
        @Nullable String reason,
        @Nullable Mismatch mismatch,
        String location,
        @Nullable String seenIn,
        String again,
        long deviceMillis,
        long wallMillis,
        List<StepResult> steps,
        List<TraceEntry> trace,
        @Nullable String cause,
        @Nullable String feature,
        @Nullable Long moves) {
    /** A scenario that is no walk, and whose outcome no other rule explains. */
    public ScenarioResult(
            String name,
            Verdict verdict,
            @Nullable String reason,
            @Nullable Mismatch mismatch,
            String location,
            @Nullable String seenIn,
            String again,
            long deviceMillis,
            long wallMillis,
            List<StepResult> steps,
            List<TraceEntry> trace) {
        this(
                name,
                verdict,
                reason,
                mismatch,
                location,
                seenIn,
                again,
                deviceMillis,
                wallMillis,
                steps,
                trace,
                null,
                null,
                null);
    }

    /** A scenario that was never started. */
    public static ScenarioResult skipped(String name, Verdict verdict, String reason, String location, String again) {
        return new ScenarioResult(name, verdict, reason, null, location, null, again, 0, 0, List.of(), List.of());
    }
}
