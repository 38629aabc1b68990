package dev.meshcert.mle.stack;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.AesCcmKey;

/** The MLE key in use. The draft leaves its distribution to others, so it comes from the configuration or an action. */
public final class KeySlot {
    private AesCcmKey key;

    KeySlot(Fields configuration) {
        key = keyIn(configuration);
    }

    AesCcmKey key() {
        return key;
    }

    /** Tells whether the key differs from the one before. */
    boolean change(Fields fields) {
        AesCcmKey former = key;
        key = keyIn(fields);
        return !key.checkValue().equals(former.checkValue());
    }

    private static AesCcmKey keyIn(Fields fields) {
        return fields.parsed(Names.KEY, "16 bytes of hex", hex -> new AesCcmKey(Bytes.fromHex(hex)));
    }
}
