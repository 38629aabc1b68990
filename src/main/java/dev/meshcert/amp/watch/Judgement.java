package dev.meshcert.amp.watch;

import dev.meshcert.protocol.Findings;
import java.util.function.Supplier;

/** Reports on one frame. It is put into words only if it breaks a rule. */
record Judgement(Findings findings, Supplier<String> frame) {
    void require(boolean held, String requirement, String expected) {
        if (held) {
            findings.held(requirement);
        } else {
            findings.broken(requirement, expected, frame.get());
        }
    }
}
