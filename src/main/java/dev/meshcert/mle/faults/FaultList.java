package dev.meshcert.mle.faults;

import dev.meshcert.protocol.Fault;
import java.util.ArrayList;
import java.util.List;

/** Collects seeded faults, under the requirement that they break. */
final class FaultList {
    private final List<Fault> faults = new ArrayList<>();
    private String requirement = "";

    /** The faults that are added from here on break this requirement. */
    void breaking(String id) {
        requirement = id;
    }

    /** Adds a reference node, which the caller then breaks. */
    FaultyParts add(String name, String description) {
        FaultyParts node = new FaultyParts();
        faults.add(new Fault(name, requirement, description, node::firmware));
        return node;
    }

    List<Fault> all() {
        return List.copyOf(faults);
    }
}
