package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.MessageEdits.is;

import dev.meshcert.mle.wire.Command;

/** Section 12: an unsecured message changes what secured ones have established. */
final class SecurityConsiderationFaults {

    private SecurityConsiderationFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("MLE-12-2");
        faults.add("unsecured-advertisement-counts", "lets an unsecured Advertisement change a secured link's state")
                .anySecurityIn(is(Command.ADVERTISEMENT));
        faults.add("unsecured-reject-counts", "lets an unsecured Link Reject end a secured link")
                .anySecurityIn(is(Command.LINK_REJECT));
        faults.add("unsecured-update-counts", "lets an unsecured Update replace a parameter")
                .anySecurityIn(is(Command.UPDATE));
    }
}
