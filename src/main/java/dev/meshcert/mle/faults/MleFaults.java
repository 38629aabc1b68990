package dev.meshcert.mle.faults;

import dev.meshcert.protocol.Fault;
import java.util.List;
import java.util.stream.Stream;

/** Every seeded fault, in the order of the draft's sections. A requirement's first one is what its id selects. */
public final class MleFaults {
    private MleFaults() {}

    public static List<Fault> all() {
        return Stream.of(
                        OverviewFaults.all(),
                        SecurityFormatFaults.all(),
                        CommandFormatFaults.all(),
                        ValueFaults.all(),
                        LinkQualityFaults.all(),
                        NetworkParameterFaults.all(),
                        MessageTransmissionFaults.all(),
                        IncomingCounterFaults.all(),
                        IncomingMessageFaults.all(),
                        Application802154Faults.all(),
                        IanaFaults.all(),
                        SecurityConsiderationFaults.all())
                .flatMap(List::stream)
                .toList();
    }
}
