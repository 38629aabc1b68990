package dev.meshcert.umesh.faults;

import dev.meshcert.protocol.Fault;
import java.util.List;
import java.util.stream.Stream;

/** The seeded faults, in the order of the specification's sections. */
public final class UmeshFaults {
    private UmeshFaults() {}

    public static List<Fault> all() {
        return Stream.of(
                        IdentificationFaults.all(),
                        AcceptanceFaults.all(),
                        PacketStructureFaults.all(),
                        TidFaults.all(),
                        ModeFaults.all(),
                        ModeKeyFaults.all(),
                        ChachaFaults.all(),
                        NoProtectionFaults.all(),
                        DiscoveryFaults.all(),
                        RreqForwardingFaults.all(),
                        RreqStructureFaults.all(),
                        RrepStructureFaults.all(),
                        RrepFaults.all(),
                        RerrFaults.all(),
                        ErrorTypeFaults.all())
                .flatMap(List::stream)
                .toList();
    }
}
