package dev.meshcert.mle.faults;

import dev.meshcert.protocol.Fault;
import java.util.List;

/** Every seeded fault, in the order of the draft's sections. A requirement's first one is what its id selects. */
public final class MleFaults {
    private MleFaults() {}

    public static List<Fault> all() {
        FaultList faults = new FaultList();
        OverviewFaults.addTo(faults);
        SecurityFormatFaults.addTo(faults);
        CommandFormatFaults.addTo(faults);
        ValueFaults.addTo(faults);
        LinkQualityFaults.addTo(faults);
        NetworkParameterFaults.addTo(faults);
        MessageTransmissionFaults.addTo(faults);
        IncomingCounterFaults.addTo(faults);
        IncomingMessageFaults.addTo(faults);
        Application802154Faults.addTo(faults);
        IanaFaults.addTo(faults);
        SecurityConsiderationFaults.addTo(faults);
        return faults.all();
    }
}
