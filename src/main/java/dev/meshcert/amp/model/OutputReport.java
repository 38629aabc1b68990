package dev.meshcert.amp.model;

import dev.meshcert.protocol.Findings;
import java.util.function.Supplier;

/** Reports on one output or one reaction. It is put into words only if it breaks a rule. */
record OutputReport(Findings findings, Supplier<String> got) {
    /** On all that the device has done with a message by its deadline. */
    static OutputReport of(Findings findings, RoutedMessage transit) {
        return new OutputReport(
                findings,
                () -> !transit.copies.isEmpty()
                        ? "a copy on " + ForwardingRules.name(transit.copies)
                        : !transit.answers.isEmpty()
                                ? "an answer on " + ForwardingRules.name(transit.answers)
                                : "none in time");
    }

    void require(boolean held, String requirement, String expected) {
        require(held, requirement, () -> expected);
    }

    void require(boolean held, String requirement, Supplier<String> expected) {
        if (held) {
            findings.held(requirement);
        } else {
            findings.broken(requirement, expected.get(), got.get());
        }
    }
}
