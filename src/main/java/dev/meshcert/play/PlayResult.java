package dev.meshcert.play;

import dev.meshcert.bench.Breach;
import dev.meshcert.bench.Session;
import dev.meshcert.results.TraceEntry;
import dev.meshcert.trace.TraceBuilder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What happened when moves were played.
 *
 * @param played the moves that the device took, up to the one after which it misbehaved
 * @param breach present if the symptom is one
 * @param lost whether the device has to be opened again
 * @param cutShort whether lost output ended it, so that the duties which were still open went unjudged
 * @param requests how often the device was given an input or time
 * @param millis on the device's clock
 */
public record PlayResult<M>(
        List<M> played,
        @Nullable Symptom symptom,
        @Nullable Breach breach,
        boolean lost,
        boolean cutShort,
        Session session,
        long requests,
        long millis) {
    public List<TraceEntry> trace() {
        return TraceBuilder.of(session, breach == null ? null : breach.offending());
    }
}
