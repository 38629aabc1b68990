package dev.meshcert.bench;

import dev.meshcert.device.Output;
import dev.meshcert.protocol.Findings;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** All that a watcher found about one device. */
public final class Observations implements Findings {
    private final Map<String, Breach> breaches = new LinkedHashMap<>();
    private final IdentityHashMap<@Nullable Output, String> brokenBy = new IdentityHashMap<>(2);
    private final Map<String, int[]> applied = new HashMap<>();
    private final Set<String> capabilities = new HashSet<>();
    private final Map<String, String> corrections = new HashMap<>();
    private final Map<String, String> contradictions = new HashMap<>();
    private @Nullable Output subject;

    /** What is reported next is about this output, or with none about a deadline. */
    public Findings about(@Nullable Output output) {
        subject = output;
        return this;
    }

    @Override
    public void held(String requirement) {
        int[] count = applied.get(requirement);
        if (count == null) {
            applied.put(requirement, new int[] {1});
        } else {
            count[0]++;
        }
    }

    @Override
    public void broken(String requirement, String expected, String got) {
        held(requirement);
        breaches.putIfAbsent(requirement, new Breach(requirement, expected, got, subject));
        brokenBy.putIfAbsent(subject, requirement);
    }

    @Override
    public void used(String capability) {
        capabilities.add(capability);
    }

    @Override
    public void corrected(String term, Object value) {
        corrections.put(term, value.toString());
    }

    @Override
    public void contradicted(String term, String seen) {
        contradictions.putIfAbsent(term, seen);
    }

    /** The first breach of each rule, oldest first. */
    public List<Breach> breaches() {
        return breaches.isEmpty() ? List.of() : List.copyOf(breaches.values());
    }

    /** The first rule that an output broke; for none, the first whose deadline passed. */
    public Optional<String> ruleBrokenBy(@Nullable Output output) {
        return Optional.ofNullable(brokenBy.get(output));
    }

    public boolean hasApplied(String requirement) {
        return applied.containsKey(requirement);
    }

    /** Adds how often each rule applied, whether it held or not. */
    public void addAppliedTo(Map<String, Long> totals) {
        applied.forEach((id, count) -> totals.merge(id, (long) count[0], Long::sum));
    }

    public Set<String> capabilities() {
        return Set.copyOf(capabilities);
    }

    public Map<String, String> corrections() {
        return Map.copyOf(corrections);
    }

    public Map<String, String> contradictions() {
        return Map.copyOf(contradictions);
    }
}
