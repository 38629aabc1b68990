package dev.meshcert.mle.faults;

import dev.meshcert.protocol.Fault;
import java.util.List;
import java.util.stream.Stream;

/** Every seeded fault. A requirement's first one is what its id selects. */
public final class MleFaults {
    private MleFaults() {}

    public static List<Fault> all() {
        return Stream.of(
                        LinkFaults.states(),
                        OutgoingFaults.security(),
                        ChallengeFaults.all(),
                        ValueFaults.formats(),
                        ValueFaults.linkQuality(),
                        ValueFaults.parameters(),
                        OutgoingFaults.transmission(),
                        TimingFaults.all(),
                        IncomingFaults.hopLimit(),
                        ReplayFaults.counters(),
                        IncomingFaults.security(),
                        LinkFaults.procedure(),
                        DiscardFaults.all(),
                        StorageFaults.all(),
                        PartialFaults.all())
                .flatMap(List::stream)
                .toList();
    }
}
