package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.Bytes;

/** One mode's algorithms, set up for one packet. */
interface Protection {
    /** Encrypts, or decrypts, which is the same. */
    Bytes crypt(Bytes data);

    /** The CRC or tag, before it is cut to size. */
    Bytes check(Bytes covered);

    static Protection of(Mode mode, PacketCodec codec, Key key, long counter) {
        return switch (mode.family()) {
            case NONE, CRC -> new Checksum(mode, codec);
            case CHACHA -> new ChaChaPoly(codec.dialect(), key, counter);
            case AES -> new AesHmac(key, counter);
        };
    }
}
