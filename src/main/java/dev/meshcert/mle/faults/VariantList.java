package dev.meshcert.mle.faults;

import dev.meshcert.protocol.Variant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Collects variants. */
public final class VariantList {
    private final List<Variant> variants = new ArrayList<>();

    /** Adds a reference node, which the caller then changes. A lawful one has no departures. */
    public FaultyParts add(String name, String description, String... departures) {
        FaultyParts node = new FaultyParts();
        variants.add(new Variant(name, description, Set.of(departures), node::firmware));
        return node;
    }

    List<Variant> all() {
        return List.copyOf(variants);
    }
}
