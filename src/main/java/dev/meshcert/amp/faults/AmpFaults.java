package dev.meshcert.amp.faults;

import dev.meshcert.protocol.Fault;
import java.util.List;
import java.util.stream.Stream;

/** Every seeded fault for AMP. */
public final class AmpFaults {
    private AmpFaults() {}

    public static List<Fault> all() {
        return Stream.of(
                        AcquisitionFaults.all(),
                        AllocationFaults.all(),
                        RevocationFaults.all(),
                        RouteFaults.all(),
                        ForwardingFaults.all(),
                        DatagramFaults.all(),
                        GatewayFaults.all(),
                        HeaderFaults.all(),
                        FormatFaults.all(),
                        TrafficFaults.all(),
                        CheckFaults.all(),
                        LeftoverFaults.all(),
                        LedgerFaults.all(),
                        ChoiceFaults.all())
                .flatMap(List::stream)
                .toList();
    }
}
