package dev.meshcert.mle.wire;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.bytes.MalformedException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Cipher;
import javax.crypto.ShortBufferException;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.crypto.BlockCipher;
import org.bouncycastle.crypto.CipherParameters;
import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.modes.CCMBlockCipher;
import org.bouncycastle.crypto.modes.CTRModeCipher;
import org.bouncycastle.crypto.modes.SICBlockCipher;
import org.bouncycastle.crypto.params.AEADParameters;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.crypto.params.ParametersWithIV;
import org.jspecify.annotations.Nullable;

/** An AES-128 key, and CCM* under it as section 7 applies it. Several threads may use it at once. */
public final class AesCcmKey {
    public static final int LENGTH = 16;

    private static final int BLOCK_SIZE = 16;
    private static final int NONCE_LENGTH = 13;
    private static final int ADDRESSES_LENGTH = 32;
    private static final int CHECK_VALUE_LENGTH = 8;

    private final KeyParameter key;

    /** The library's engines keep state, so each thread has its own. */
    @SuppressWarnings("ThreadLocalUsage")
    private final ThreadLocal<CCMBlockCipher> opener;

    /** Whoever shares a key often opens the very message that was just sealed or opened. */
    private volatile @Nullable Known last;

    private record Known(Bytes body, Bytes sealed, AuxHeader header, Ipv6Address source, Ipv6Address destination) {}

    public AesCcmKey(Bytes bytes) {
        if (bytes.length() != LENGTH) {
            throw new IllegalArgumentException("an MLE key has " + LENGTH + " bytes, not " + bytes.length());
        }
        key = new KeyParameter(bytes.toArray());
        KeyParameter secret = key;
        opener = ThreadLocal.withInitial(() -> newCcm(new ExpandedOnce(secret)));
    }

    /** Identifies the key without revealing it: the start of a block of zeros, encrypted. */
    public Bytes checkValue() {
        BlockCipher aes = aes();
        byte[] block = new byte[aes.getBlockSize()];
        aes.processBlock(block, 0, block, 0);
        return Bytes.copyOf(block, 0, CHECK_VALUE_LENGTH);
    }

    /** What follows the auxiliary header on the wire: the body, encrypted if the level says so, and the MIC. */
    Bytes seal(Bytes body, AuxHeader header, Ipv6Address source, Ipv6Address destination) {
        try {
            Bytes sealed = transform(true, body, header, source, destination);
            last = new Known(body, sealed, header, source, destination);
            return sealed;
        } catch (InvalidCipherTextException e) {
            throw new IllegalStateException("encryption checks nothing", e);
        }
    }

    Bytes open(Bytes sealed, AuxHeader header, Ipv6Address source, Ipv6Address destination) throws MalformedException {
        Known known = last;
        if (known != null
                && known.sealed.equals(sealed)
                && known.header.equals(header)
                && known.source.equals(source)
                && known.destination.equals(destination)) {
            return known.body;
        }
        try {
            Bytes body = transform(false, sealed, header, source, destination);
            last = new Known(body, sealed, header, source, destination);
            return body;
        } catch (InvalidCipherTextException e) {
            throw new MalformedException("the MIC is wrong for this key and these addresses");
        }
    }

    private Bytes transform(boolean sealing, Bytes input, AuxHeader header, Ipv6Address source, Ipv6Address destination)
            throws InvalidCipherTextException {
        byte[] nonce = ByteBuffer.allocate(NONCE_LENGTH)
                .putLong(source.eui64())
                .putInt((int) header.counter().value())
                .put((byte) header.level())
                .array();
        if (header.micLength() == 0) {
            return header.encrypts() ? counterMode(nonce, input) : input;
        }
        // Levels 1 to 3 leave the body in the clear, and add it to the authenticated data.
        int clearLength = header.encrypts() ? 0 : input.length() - (sealing ? 0 : header.micLength());
        byte[] text = input.toArray();
        byte[] aux = header.encode().toArray();
        byte[] authenticated = ByteBuffer.allocate(ADDRESSES_LENGTH + aux.length + clearLength)
                .putLong(source.prefix())
                .putLong(source.interfaceId())
                .putLong(destination.prefix())
                .putLong(destination.interfaceId())
                .put(aux)
                .put(text, 0, clearLength)
                .array();
        // A mode that has just sealed with a nonce refuses it, and the replay scenarios repeat nonces on purpose.
        CCMBlockCipher ccm = sealing ? newCcm(aes()) : opener.get();
        ccm.init(sealing, new AEADParameters(key, 8 * header.micLength(), nonce, authenticated));
        byte[] output = Arrays.copyOf(text, text.length + (sealing ? header.micLength() : 0));
        int written = ccm.processPacket(text, clearLength, text.length - clearLength, output, clearLength);
        return Bytes.copyOf(output, 0, clearLength + written);
    }

    private BlockCipher aes() {
        return opener.get().getUnderlyingCipher();
    }

    /** Only the class takes a whole packet, which spares the interface's synchronised buffers. */
    private static CCMBlockCipher newCcm(BlockCipher aes) {
        return (CCMBlockCipher) CCMBlockCipher.newInstance(aes);
    }

    /** Level 4 is CCM's keystream alone, which starts at block 1. */
    private Bytes counterMode(byte[] nonce, Bytes input) {
        BlockCipher aes = aes();
        byte lengthFieldFlags = 1;
        byte[] firstBlock = ByteBuffer.allocate(aes.getBlockSize())
                .put(lengthFieldFlags)
                .put(nonce)
                .putShort((short) 1)
                .array();
        CTRModeCipher ctr = SICBlockCipher.newInstance(aes);
        ctr.init(true, new ParametersWithIV(key, firstBlock));
        byte[] output = new byte[input.length()];
        ctr.processBytes(input.toArray(), 0, output.length, output, 0);
        return Bytes.copyOf(output);
    }

    /**
     * The JDK's AES, which uses the processor's own instructions. The modes would expand the key twice for each message.
     * They only ever encrypt, so once is enough.
     */
    private static final class ExpandedOnce implements BlockCipher {
        private final Cipher engine;

        @SuppressWarnings("InsecureCryptoUsage") // ECB is the bare block cipher, on which the library builds CCM.
        ExpandedOnce(KeyParameter key) {
            try {
                engine = Cipher.getInstance("AES/ECB/NoPadding");
                engine.init(Cipher.ENCRYPT_MODE, new SecretKeySpec(key.getKey(), "AES"));
            } catch (GeneralSecurityException e) {
                throw new IllegalStateException("every Java runtime has AES", e);
            }
        }

        @Override
        public void init(boolean encrypting, CipherParameters sameKey) {}

        @Override
        public String getAlgorithmName() {
            return "AES";
        }

        @Override
        public int getBlockSize() {
            return BLOCK_SIZE;
        }

        @Override
        public int processBlock(byte[] in, int inOffset, byte[] out, int outOffset) {
            try {
                return engine.update(in, inOffset, BLOCK_SIZE, out, outOffset);
            } catch (ShortBufferException e) {
                throw new IllegalStateException(e);
            }
        }

        @Override
        public void reset() {}
    }
}
