package dev.meshcert.lowpan;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import java.util.List;
import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.engines.AESEngine;
import org.bouncycastle.crypto.modes.CCMBlockCipher;
import org.bouncycastle.crypto.modes.CCMModeCipher;
import org.bouncycastle.crypto.params.AEADParameters;
import org.bouncycastle.crypto.params.KeyParameter;

/**
 * A key of the link layer, and how frames are secured with it.
 *
 * @param level one of {@link #LEVELS}
 * @param identifier index last; its length selects the key id mode
 */
public record LinkKey(Bytes key, int level, Bytes identifier) {
    /** The security levels that have a MIC. */
    public static final List<Integer> LEVELS = List.of(1, 2, 3, 5, 6, 7);

    /** By key id mode. */
    public static final List<Integer> IDENTIFIER_LENGTHS = List.of(0, 1, 5, 9);

    public LinkKey {
        if (key.length() != FrameCipher.KEY_LENGTH
                || !LEVELS.contains(level)
                || !IDENTIFIER_LENGTHS.contains(identifier.length())) {
            throw new IllegalArgumentException("a link key has 16 bytes, a level with a MIC and a key id mode");
        }
    }

    int micLength() {
        return 2 << (level & 3);
    }

    /** The whole frame. The header ends with the auxiliary security header. */
    Bytes seal(Bytes header, Bytes payload, long sender, long counter) {
        boolean encrypts = level >= 4;
        Bytes clear = encrypts ? header : header.concat(payload);
        byte[] secret = encrypts ? payload.toArray() : new byte[0];
        Bytes nonce = new ByteWriter()
                .bigEndian(8, sender)
                .bigEndian(4, counter)
                .u8(level)
                .toBytes();
        CCMModeCipher ccm = CCMBlockCipher.newInstance(AESEngine.newInstance());
        ccm.init(
                true,
                new AEADParameters(new KeyParameter(key.toArray()), 8 * micLength(), nonce.toArray(), clear.toArray()));
        byte[] sealed = new byte[secret.length + micLength()];
        ccm.processBytes(secret, 0, secret.length, sealed, 0);
        try {
            ccm.doFinal(sealed, 0);
        } catch (InvalidCipherTextException e) {
            throw new IllegalStateException("encrypting checks no MIC", e);
        }
        return clear.concat(Bytes.copyOf(sealed));
    }
}
