package dev.meshcert.lowpan;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import java.util.Arrays;
import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.engines.AESEngine;
import org.bouncycastle.crypto.modes.CCMBlockCipher;
import org.bouncycastle.crypto.modes.CCMModeCipher;
import org.bouncycastle.crypto.params.AEADParameters;
import org.bouncycastle.crypto.params.KeyParameter;
import org.jspecify.annotations.Nullable;

/** The CCM* security of 802.15.4 frames, at the levels that have a MIC. An instance serves one thread. */
public final class FrameCipher {
    public static final int KEY_LENGTH = 16;

    private @Nullable CCMModeCipher ccm;

    /** The plain payload, or null if the key or the sender's address is not the one that secured the frame. */
    public @Nullable Bytes open(MacFrame frame, MacFrame.Security security, long eui64, Bytes key) {
        if (ccm == null) {
            ccm = CCMBlockCipher.newInstance(AESEngine.newInstance());
        }
        byte[] all = frame.bytes().toArray();
        int clear = security.encrypts() ? frame.payloadStart() : all.length - security.micLength();
        Bytes nonce = new ByteWriter()
                .bigEndian(8, eui64)
                .bigEndian(4, security.counter())
                .u8(security.level())
                .toBytes();
        KeyParameter secret = new KeyParameter(key.toArray());
        ccm.init(
                false,
                new AEADParameters(secret, 8 * security.micLength(), nonce.toArray(), Arrays.copyOf(all, clear)));
        ccm.processBytes(all, clear, all.length - clear, null, 0);
        try {
            ccm.doFinal(all, clear);
            return Bytes.copyOf(all, frame.payloadStart(), all.length - security.micLength());
        } catch (InvalidCipherTextException e) {
            return null;
        }
    }
}
