package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import org.bouncycastle.crypto.StreamCipher;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.engines.AESEngine;
import org.bouncycastle.crypto.macs.HMac;
import org.bouncycastle.crypto.modes.SICBlockCipher;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.crypto.params.ParametersWithIV;

/** Modes 3 and 6: AES-128 in counter mode, from the block "nonce, packet counter, six zeros", and HMAC-SHA256. */
record AesHmac(Key key, long counter) implements Protection {
    private static final int HALF = Key.SECRET_SIZE / 2;

    @Override
    public Bytes crypt(Bytes data) {
        ByteWriter firstBlock =
                new ByteWriter().bytes(key.nonce()).bigEndian(2, counter).bigEndian(6, 0);
        StreamCipher cipher = SICBlockCipher.newInstance(AESEngine.newInstance());
        cipher.init(true, new ParametersWithIV(half(0), firstBlock.toBytes().toArray()));
        byte[] out = new byte[data.length()];
        cipher.processBytes(data.toArray(), 0, out.length, out, 0);
        return Bytes.copyOf(out);
    }

    @Override
    public Bytes check(Bytes covered) {
        HMac mac = new HMac(new SHA256Digest());
        mac.init(half(HALF));
        mac.update(covered.toArray(), 0, covered.length());
        byte[] tag = new byte[mac.getMacSize()];
        mac.doFinal(tag, 0);
        return Bytes.copyOf(tag);
    }

    private KeyParameter half(int offset) {
        return new KeyParameter(key.secret().toArray(), offset, HALF);
    }
}
