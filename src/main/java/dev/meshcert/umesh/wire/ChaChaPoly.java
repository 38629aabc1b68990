package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import java.util.OptionalLong;
import org.bouncycastle.crypto.engines.ChaChaEngine;
import org.bouncycastle.crypto.macs.Poly1305;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.crypto.params.ParametersWithIV;

/** Modes 2 and 5. Original ChaCha20 has a 64-bit block number, whose halves are the specification's two counters. */
public record ChaChaPoly(Dialect dialect, Key key, long counter) implements Protection {
    static final int BLOCK_SIZE = 64;
    private static final long SECOND_COUNTER = 1L << 32;
    private static final int POLY_KEY_SIZE = 32;

    @Override
    public Bytes crypt(Bytes data) {
        return Bytes.copyOf(xor(dialect == Dialect.DRAFT ? SECOND_COUNTER + counter : 1, data.toArray()));
    }

    @Override
    public Bytes check(Bytes covered) {
        return tag(xor(dialect == Dialect.DRAFT ? counter : 0, new byte[POLY_KEY_SIZE]), 0, covered);
    }

    /** The first of so many counters, from this one on, whose tag begins with these bytes. One cipher serves them all. */
    OptionalLong findCounter(Bytes covered, Bytes tag, int count) {
        ChaChaEngine cipher = cipherAt(counter);
        byte[] zeros = new byte[POLY_KEY_SIZE];
        byte[] polyKey = new byte[POLY_KEY_SIZE];
        for (int ahead = 0; ahead < count; ahead++) {
            if (ahead > 0) {
                cipher.skip(BLOCK_SIZE - POLY_KEY_SIZE);
            }
            cipher.processBytes(zeros, 0, POLY_KEY_SIZE, polyKey, 0);
            if (Protection.begins(tag(polyKey, 0, covered), tag)) {
                return OptionalLong.of(counter + ahead);
            }
        }
        return OptionalLong.empty();
    }

    /** The tag under a Poly1305 key from one half of any block, to tell how a wrong tag came about. */
    public static Bytes tagUnder(Key key, long counter1, int counter2, int half, Bytes covered) {
        return tag(
                new ChaChaPoly(Dialect.DRAFT, key, 0).xor(counter2 * SECOND_COUNTER + counter1, new byte[BLOCK_SIZE]),
                half * POLY_KEY_SIZE,
                covered);
    }

    private static Bytes tag(byte[] keystream, int offset, Bytes covered) {
        Poly1305 mac = new Poly1305();
        mac.init(new KeyParameter(keystream, offset, POLY_KEY_SIZE));
        mac.update(covered.toArray(), 0, covered.length());
        byte[] tag = new byte[mac.getMacSize()];
        mac.doFinal(tag, 0);
        return Bytes.copyOf(tag);
    }

    private byte[] xor(long firstBlock, byte[] data) {
        cipherAt(firstBlock).processBytes(data, 0, data.length, data, 0);
        return data;
    }

    private ChaChaEngine cipherAt(long block) {
        Bytes nonce = dialect == Dialect.DRAFT
                ? key.nonce()
                : new ByteWriter().bigEndian(4, counter).bigEndian(4, 0).toBytes();
        ChaChaEngine cipher = new ChaChaEngine();
        cipher.init(true, new ParametersWithIV(new KeyParameter(key.secret().toArray()), nonce.toArray()));
        cipher.skip(block * BLOCK_SIZE);
        return cipher;
    }
}
