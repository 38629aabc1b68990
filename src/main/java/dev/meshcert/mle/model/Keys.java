package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Fields;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.AesCcmKey;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The keys to try on a payload. */
final class Keys {
    private final List<Bytes> secrets = new ArrayList<>();
    private final List<AesCcmKey> keys = new ArrayList<>();

    /** The field may hold several keys, with commas between them. */
    Keys(Fields fields) {
        Bytes all = fields.has(Names.KEY) ? fields.bytes(Names.KEY) : Bytes.EMPTY;
        for (int end = AesCcmKey.LENGTH; end <= all.length(); end += AesCcmKey.LENGTH) {
            Bytes secret = all.slice(end - AesCcmKey.LENGTH, end);
            secrets.add(secret);
            keys.add(new AesCcmKey(secret));
        }
    }

    DecodedPayload read(Bytes payload, Envelope envelope) {
        return DecodedPayload.of(payload, envelope, keys);
    }

    long footprint() {
        long bytesPerKey = 640;
        return bytesPerKey * keys.size();
    }

    List<Bytes> secrets() {
        return secrets;
    }

    Bytes secretOf(@Nullable AesCcmKey key) {
        return key == null ? Bytes.EMPTY : secrets.get(keys.indexOf(key));
    }

    /** Puts a key first among those to try, and gives it. A secret that is known keeps its key. */
    AesCcmKey add(Bytes secret) {
        int known = secrets.indexOf(secret);
        AesCcmKey key = known < 0 ? new AesCcmKey(secret) : keys.remove(known);
        secrets.remove(secret);
        secrets.add(0, secret);
        keys.add(0, key);
        return key;
    }
}
