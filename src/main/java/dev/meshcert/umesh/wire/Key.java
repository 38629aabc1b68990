package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.Bytes;
import java.util.random.RandomGenerator;

/** What key exchange would agree for one direction. AES takes the secret's first half, and HMAC the second. */
public record Key(Bytes secret, Bytes nonce) {
    public static final int SECRET_SIZE = 32;
    public static final int NONCE_SIZE = 8;

    /** Stands in where the mode has no key. */
    public static final Key NONE = new Key(Bytes.zeros(SECRET_SIZE), Bytes.zeros(NONCE_SIZE));

    public Key {
        if (secret.length() != SECRET_SIZE || nonce.length() != NONCE_SIZE) {
            throw new IllegalArgumentException("a key has 32 bytes and its nonce 8");
        }
    }

    public static Key random(RandomGenerator random) {
        return new Key(Bytes.random(random, SECRET_SIZE), Bytes.random(random, NONCE_SIZE));
    }

    @Override
    public String toString() {
        return "(hidden)";
    }
}
