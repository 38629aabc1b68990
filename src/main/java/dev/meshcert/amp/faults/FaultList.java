package dev.meshcert.amp.faults;

import dev.meshcert.amp.faults.Builds.Build;
import dev.meshcert.protocol.Fault;
import java.util.List;

/** Collects faults, one statement each. */
record FaultList(List<Fault> all) {
    void add(String name, String requirement, String description, Build build) {
        all.add(new Fault(name, requirement, description, build));
    }
}
