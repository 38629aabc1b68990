package dev.meshcert.mle.faults.lawful;

import static dev.meshcert.mle.faults.Modification.claims;
import static dev.meshcert.mle.faults.Modification.lawful;
import static dev.meshcert.mle.faults.Replacements.counter;

import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.faults.Modification;
import dev.meshcert.mle.stack.OutgoingCounter;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.protocol.Variant;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Section 4: security levels, key id modes and counters. */
public final class SecurityFormatVariants {
    private SecurityFormatVariants() {}

    public static List<Variant> all() {
        return List.of(
                lawful("old-counter", "starts with a high frame counter", counter(SecurityFormatVariants::oldCounter)),
                lawful("level-7", "uses a 16-byte MIC and key id mode 3", security(7, "010203040506070809")),
                lawful("level-2", "authenticates without encrypting, in key id mode 0", security(2, "")),
                lawful("level-4", "encrypts without authenticating, in key id mode 2", security(4, "0000000001")),
                new Variant(
                        "unsecured",
                        "does not use MLE security",
                        Set.of("MLE-7-3", "MLE-8-3"),
                        security(0, "01")::firmware));
    }

    private static Modification security(int level, String keyIdentifier) {
        return claims(declared ->
                declared.withValue(Names.SECURITY_LEVEL, level).withValue(Names.KEY_IDENTIFIER, keyIdentifier));
    }

    private static OutgoingCounter oldCounter(Map<String, String> storage) {
        OutgoingCounter counter = new OutgoingCounter(storage);
        counter.advanceTo(new FrameCounter(3_000_000_000L));
        return counter;
    }
}
