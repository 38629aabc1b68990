package dev.meshcert.fuzz;

import dev.meshcert.results.TraceEntry;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What happened when moves were played.
 *
 * @param played the moves that the device took, up to the one after which it misbehaved
 * @param lost whether the device has to be opened again
 */
record Take(List<Move> played, @Nullable Symptom symptom, boolean lost, Supplier<List<TraceEntry>> trace) {
    long messages() {
        return played.stream().filter(Move.Send.class::isInstance).count();
    }
}
