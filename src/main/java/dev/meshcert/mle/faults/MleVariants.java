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

/** Nodes that take the other side of each choice that the draft leaves open, and some known departures. */
public final class MleVariants {
    private MleVariants() {}

    public static List<Variant> all() {
        VariantList variants = new VariantList();
        OverviewVariants.addTo(variants);
        SecurityFormatVariants.addTo(variants);
        ValueVariants.addTo(variants);
        LinkQualityVariants.addTo(variants);
        NetworkParameterVariants.addTo(variants);
        MessageTransmissionVariants.addTo(variants);
        IncomingMessageVariants.addTo(variants);
        Application802154Variants.addTo(variants);
        return variants.all();
    }
}
