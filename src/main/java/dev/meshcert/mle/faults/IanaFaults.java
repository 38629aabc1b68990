package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.MessageEdits.each;

import dev.meshcert.mle.wire.Tlv;

/** Section 11: the numbers that the draft assigns. */
final class IanaFaults {

    private IanaFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("MLE-11.3-d1");
        faults.add("counter-tlv-of-later-draft", "gives the MLE Frame Counter type 8")
                .outgoing(MessageEdits::accepts, each(ValueFaults.COUNTER_TYPE, tlv -> new Tlv(8, tlv.value())));
    }
}
