package dev.meshcert.protocol;

import dev.meshcert.bytes.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * How far a frame from a capture can be read.
 *
 * @param key the key that opened it; empty if none did
 * @param authentic whether a MIC or a tag proves that it is the protocol's, and as it was sent
 * @param inDoubt a requirement that the frame may break, though a capture cannot tell; empty if there is none
 * @param reading the protocol's own decoding, if its watchers can use that and not decrypt again
 */
public record Overheard(
        Clarity clarity,
        Bytes key,
        boolean authentic,
        String inDoubt,
        @Nullable Object reading) {
    /** How much of a frame is known. */
    public enum Clarity {
        DECODED,
        /** No key opens it, but its header is in the clear and can be judged. */
        HEADER_ONLY,
        /** No key opens it, and nothing in it can be judged. */
        LOCKED,
        MALFORMED;

        public boolean isMessage() {
            return this == DECODED || this == HEADER_ONLY;
        }
    }

    public static Overheard withoutKey(Clarity clarity) {
        return new Overheard(clarity, Bytes.EMPTY, false, "", null);
    }

    public Overheard doubting(String requirement) {
        return new Overheard(clarity, key, authentic, requirement, reading);
    }
}
