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

    /** A frame of 2003 begins its payload with the frame counter and the key's sequence counter. */
    private static final int COUNTERS_OF_2003 = 5;

    private @Nullable CCMModeCipher ccm;

    /** The plain payload, or null if the key or the sender's address is not the one that secured the frame. */
    public @Nullable Bytes open(MacFrame frame, MacFrame.Security security, long eui64, Bytes key) {
        return openInSlot(frame, security, eui64, security.counter() << 8 | security.level(), key);
    }

    /** Likewise under TSCH, where the slot number ends the nonce. */
    public @Nullable Bytes openInSlot(MacFrame frame, MacFrame.Security security, long eui64, long slot, Bytes key) {
        int start = frame.payloadStart();
        int clear = security.encrypts() ? start : frame.bytes().length() - security.micLength();
        Bytes plain = decrypt(frame.bytes(), clear, clear, security.micLength(), nonce(eui64, slot), key);
        return plain == null ? null : plain.from(start);
    }

    /** Tries each CCM suite of 2003. Stacks differ in whether they authenticate the counters. */
    public @Nullable Bytes openOf2003(MacFrame frame, long eui64, Bytes key) {
        Bytes bytes = frame.bytes();
        int start = frame.payloadStart() + COUNTERS_OF_2003;
        for (int micLength = 4; micLength <= 16 && start + micLength <= bytes.length(); micLength *= 2) {
            long counters = 0;
            for (int back : new int[] {2, 3, 4, 5, 1}) {
                counters = counters << 8 | bytes.at(start - back);
            }
            for (int authenticated : new int[] {start, frame.payloadStart()}) {
                Bytes plain = decrypt(bytes, authenticated, start, micLength, nonce(eui64, counters), key);
                if (plain != null) {
                    return plain.from(start);
                }
            }
        }
        return null;
    }

    private static byte[] nonce(long eui64, long rest) {
        return new ByteWriter().bigEndian(8, eui64).bigEndian(5, rest).toBytes().toArray();
    }

    /** The whole frame in the clear, without its MIC. The two lengths count from its start. */
    private @Nullable Bytes decrypt(Bytes frame, int authenticated, int clear, int micLength, byte[] nonce, Bytes key) {
        if (ccm == null) {
            ccm = CCMBlockCipher.newInstance(AESEngine.newInstance());
        }
        byte[] all = frame.toArray();
        KeyParameter secret = new KeyParameter(key.toArray());
        ccm.init(false, new AEADParameters(secret, 8 * micLength, nonce, Arrays.copyOf(all, authenticated)));
        ccm.processBytes(all, clear, all.length - clear, null, 0);
        try {
            ccm.doFinal(all, clear);
            return Bytes.copyOf(all, 0, all.length - micLength);
        } catch (InvalidCipherTextException e) {
            return null;
        }
    }
}
