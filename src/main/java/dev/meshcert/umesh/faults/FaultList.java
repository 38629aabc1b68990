package dev.meshcert.umesh.faults;

import dev.meshcert.protocol.Fault;
import java.util.ArrayList;
import java.util.List;

/** Collects faults under the requirements that they break. */
final class FaultList {
    /** A fault that has a name, and lacks its device. */
    interface Named {
        void as(DeviceRecipe device);
    }

    private final List<Fault> all = new ArrayList<>();
    private String requirement = "";

    /** For the faults that follow. */
    void breaking(String id) {
        requirement = id;
    }

    Named add(String name, String description) {
        return device -> all.add(new Fault(name, requirement, description, device));
    }

    List<Fault> all() {
        return List.copyOf(all);
    }
}
