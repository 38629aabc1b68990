package dev.meshcert.amp.faults;

import dev.meshcert.protocol.Fault;
import java.util.List;

/** Every seeded fault for AMP, in the order of the draft. */
public final class AmpFaults {
    private AmpFaults() {}

    public static List<Fault> all() {
        FaultList faults = new FaultList();
        InterfaceFaults.addTo(faults);
        AddressFormatFaults.addTo(faults);
        AcquisitionFaults.addTo(faults);
        AllocationFaults.addTo(faults);
        RebalancingFaults.addTo(faults);
        RevocationFaults.addTo(faults);
        RoutingFaults.addTo(faults);
        RouteDetectionFaults.addTo(faults);
        RouteRemovalFaults.addTo(faults);
        ForwardingFaults.addTo(faults);
        DatagramFaults.addTo(faults);
        GatewayFaults.addTo(faults);
        MessageFaults.addTo(faults);
        HeaderFaults.addTo(faults);
        AddressingMessageFaults.addTo(faults);
        ControlMessageFaults.addTo(faults);
        DataMessageFaults.addTo(faults);
        return faults.all();
    }
}
