package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.Bytes;

/** One mode's algorithms, set up for one packet. */
interface Protection {
    /** Encrypts, or decrypts, which is the same. */
    Bytes crypt(Bytes data);

    /** The CRC or tag, before it is cut to size. */
    Bytes check(Bytes covered);

    /** Compares in constant time, as a node must with a tag. */
    static boolean begins(Bytes whole, Bytes part) {
        int difference = 0;
        for (int i = 0; i < part.length(); i++) {
            difference |= whole.at(i) ^ part.at(i);
        }
        return difference == 0;
    }

    static Protection of(Mode mode, PacketCodec codec, Key key, long counter) {
        return switch (mode.family()) {
            case NONE, CRC -> new Checksum(mode, codec);
            case CHACHA -> new ChaChaPoly(codec.dialect(), key, counter);
            case AES -> new AesHmac(key, counter);
        };
    }
}
