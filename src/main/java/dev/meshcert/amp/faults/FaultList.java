package dev.meshcert.amp.faults;

import dev.meshcert.protocol.Fault;
import java.util.ArrayList;
import java.util.List;

/** Collects faults, each under the requirement that was named last. */
final class FaultList {
    private final List<Fault> all = new ArrayList<>();
    private String requirement = "";

    void breaking(String id) {
        requirement = id;
    }

    FaultBuilder add(String name, String description) {
        return new FaultBuilder(build -> all.add(new Fault(name, requirement, description, build)));
    }

    List<Fault> all() {
        return List.copyOf(all);
    }
}
