package dev.meshcert.interop.mesh;

import dev.meshcert.bench.Undecided;
import dev.meshcert.device.Output;
import dev.meshcert.interop.medium.Station;
import dev.meshcert.protocol.Profile;
import java.util.ArrayList;
import java.util.List;

/** One named node of a mesh, and all that it has put out. Times are the mesh's. */
public final class Node {
    private final Station station;
    private final MeshDevice member;
    final List<Output> outputs = new ArrayList<>();

    Node(Station station, MeshDevice member) {
        this.station = station;
        this.member = member;
    }

    public String name() {
        return station.name();
    }

    public Station station() {
        return station;
    }

    public MeshDevice member() {
        return member;
    }

    public Profile profile() {
        return member.profile();
    }

    /** Ends the scenario as not applicable unless the device declares an optional feature. */
    public void requireCapability(String capability) {
        if (!profile().has(capability)) {
            throw Undecided.notApplicable(this + " does not declare the optional capability '" + capability + "'");
        }
    }

    public List<Output.Event> events(String name) {
        return outputs.stream()
                .filter(output ->
                        output instanceof Output.Event event && event.name().equals(name))
                .map(Output.Event.class::cast)
                .toList();
    }

    public List<Output.Transmission> transmissions() {
        return outputs.stream()
                .filter(Output.Transmission.class::isInstance)
                .map(Output.Transmission.class::cast)
                .toList();
    }

    public boolean isSilent() {
        return outputs.isEmpty();
    }

    /** Its name, and who plays it. */
    @Override
    public String toString() {
        return name() + " (" + member.label() + ")";
    }
}
