package dev.meshcert.results;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of one scenario, for one requirement.
 *
 * @param reason present unless it passed
 * @param location the feature file and line
 * @param seenIn for a breach of an every-frame rule during another requirement's scenario, that requirement's id
 * @param again the command that repeats it
 * @param deviceMillis how long it took on the device's clock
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
        List<TraceEntry> trace) {

    /** A scenario that was never started. */
    public static ScenarioResult skipped(String name, Verdict verdict, String reason, String location, String again) {
        return new ScenarioResult(name, verdict, reason, null, location, null, again, 0, 0, List.of(), List.of());
    }
}
