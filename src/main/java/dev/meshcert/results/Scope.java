package dev.meshcert.results;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a run of scenarios set out to cover, which decides what it can be merged with.
 *
 * @param digests SHA-256 over each protocol's feature files
 * @param selectors the ids and sections that were asked for; none stands for all
 */
public record Scope(
        Map<String, String> digests,
        List<String> selectors,
        @Nullable Shard shard) {}
