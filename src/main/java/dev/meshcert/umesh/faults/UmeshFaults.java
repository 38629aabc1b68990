package dev.meshcert.umesh.faults;

import dev.meshcert.protocol.Fault;
import java.util.List;

/** The seeded faults, in the order of the specification's sections. */
public final class UmeshFaults {
    private UmeshFaults() {}

    public static List<Fault> all() {
        FaultList faults = new FaultList();
        IdentificationFaults.addTo(faults);
        AcceptanceFaults.addTo(faults);
        PacketStructureFaults.addTo(faults);
        TidFaults.addTo(faults);
        ModeFaults.addTo(faults);
        ModeKeyFaults.addTo(faults);
        ChachaFaults.addTo(faults);
        NoProtectionFaults.addTo(faults);
        DiscoveryFaults.addTo(faults);
        RreqForwardingFaults.addTo(faults);
        RreqStructureFaults.addTo(faults);
        RrepStructureFaults.addTo(faults);
        RrepFaults.addTo(faults);
        RerrFaults.addTo(faults);
        ErrorTypeFaults.addTo(faults);
        return faults.all();
    }
}
