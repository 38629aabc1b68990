package dev.meshcert.mle.faults.lawful;

import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.faults.VariantList;
import dev.meshcert.mle.stack.OutgoingCounter;
import dev.meshcert.mle.wire.FrameCounter;
import java.util.Map;

/** Section 4: security levels, key id modes and counters. */
public final class SecurityFormatVariants {

    private SecurityFormatVariants() {}

    public static void addTo(VariantList variants) {
        variants.add("old-counter", "starts with a high frame counter").counter(SecurityFormatVariants::oldCounter);
        variants.add("level-7", "uses a 16-byte MIC and key id mode 3")
                .value(Names.SECURITY_LEVEL, 7)
                .value(Names.KEY_IDENTIFIER, "010203040506070809");
        variants.add("level-2", "authenticates without encrypting, in key id mode 0")
                .value(Names.SECURITY_LEVEL, 2)
                .value(Names.KEY_IDENTIFIER, "");
        variants.add("level-4", "encrypts without authenticating, in key id mode 2")
                .value(Names.SECURITY_LEVEL, 4)
                .value(Names.KEY_IDENTIFIER, "0000000001");
        variants.add("unsecured", "does not use MLE security", "MLE-7-3", "MLE-8-3")
                .value(Names.SECURITY_LEVEL, 0);
    }

    private static OutgoingCounter oldCounter(Map<String, String> storage) {
        OutgoingCounter counter = new OutgoingCounter(storage);
        counter.advanceTo(new FrameCounter(3_000_000_000L));
        return counter;
    }
}
