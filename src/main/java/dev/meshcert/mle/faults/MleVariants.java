package dev.meshcert.mle.faults;

import dev.meshcert.mle.faults.lawful.Application802154Variants;
import dev.meshcert.mle.faults.lawful.IncomingMessageVariants;
import dev.meshcert.mle.faults.lawful.LinkQualityVariants;
import dev.meshcert.mle.faults.lawful.MessageTransmissionVariants;
import dev.meshcert.mle.faults.lawful.NetworkParameterVariants;
import dev.meshcert.mle.faults.lawful.OverviewVariants;
import dev.meshcert.mle.faults.lawful.SecurityFormatVariants;
import dev.meshcert.mle.faults.lawful.ValueVariants;
import dev.meshcert.protocol.Variant;
import java.util.List;
import java.util.stream.Stream;

/** Nodes that take the other side of each choice that the draft leaves open, and some known departures. */
public final class MleVariants {
    private MleVariants() {}

    public static List<Variant> all() {
        return Stream.of(
                        OverviewVariants.all(),
                        SecurityFormatVariants.all(),
                        ValueVariants.all(),
                        LinkQualityVariants.all(),
                        NetworkParameterVariants.all(),
                        MessageTransmissionVariants.all(),
                        IncomingMessageVariants.all(),
                        Application802154Variants.all())
                .flatMap(List::stream)
                .toList();
    }
}
