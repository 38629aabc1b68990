package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Edits.is;
import static dev.meshcert.mle.faults.Modification.fault;
import static dev.meshcert.mle.faults.Replacements.anySecurityIn;

import dev.meshcert.mle.wire.Command;
import dev.meshcert.protocol.Fault;
import java.util.List;

/** Section 12: an unsecured message changes what secured ones have established. */
final class SecurityConsiderationFaults {
    private SecurityConsiderationFaults() {}

    static List<Fault> all() {
        return List.of(
                fault(
                        "unsecured-advertisement-counts",
                        "MLE-12-2",
                        "lets an unsecured Advertisement change a secured link's state",
                        anySecurityIn(is(Command.ADVERTISEMENT))),
                fault(
                        "unsecured-reject-counts",
                        "MLE-12-2",
                        "lets an unsecured Link Reject end a secured link",
                        anySecurityIn(is(Command.LINK_REJECT))),
                fault(
                        "unsecured-update-counts",
                        "MLE-12-2",
                        "lets an unsecured Update replace a parameter",
                        anySecurityIn(is(Command.UPDATE))));
    }
}
