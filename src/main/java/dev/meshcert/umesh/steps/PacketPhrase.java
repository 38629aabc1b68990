package dev.meshcert.umesh.steps;

import java.util.Optional;

/**
 * A packet as a scenario words it, such as "a broadcast in mode 2 with 70 bytes of data".
 *
 * @param keyOwner the neighbour whose key seals it, if not the sender
 */
public record PacketPhrase(
        Kind kind,
        Optional<Integer> mode,
        Optional<Integer> l3,
        Optional<Integer> size,
        Optional<String> keyOwner,
        Optional<Long> flippedDtidBit,
        Optional<Twist> twist) {

    /** A route request is a broadcast whose acceptance shows as forwarding. */
    public enum Kind {
        PACKET("a packet"),
        BROADCAST("a broadcast"),
        ROUTE_REQUEST("a route request");

        private final String words;

        Kind(String words) {
            this.words = words;
        }

        @Override
        public String toString() {
            return words;
        }
    }

    /** The one thing that is unusual about a packet. */
    public enum Twist {
        KEY_EXCHANGE("for key exchange"),
        LONGEST("of the greatest length"),
        PREVIOUS_TID("to its previous TID"),
        OLDER_TID("to the TID before its previous one"),
        ZERO_TID("to TID 0"),
        DTID_OVER_32_BITS("to its TID plus 2^32"),
        STID_OVER_32_BITS("whose source TID is 2^32 + 1"),
        STID_OF_SIX_BYTES("whose source TID has six bytes"),
        NO_STID("that ends before its source TID"),
        SECOND_CONTROL_BYTE("with a second control byte of 0"),
        THIRD_CONTROL_BYTE("with a third control byte of 0"),
        RESERVED_BITS("with its reserved bits set"),
        RESERVED_MODE("in the reserved mode"),
        BROADCAST_KEY("under its sender's broadcast key"),
        UNKNOWN_KEY("under a key that the device lacks"),
        NO_KEY("although the device has no key for it"),
        LENGTH_TOO_HIGH("whose Length byte counts itself"),
        LENGTH_TOO_LOW("whose Length byte is one too low"),
        LAST_BYTE_LOST("that has lost its last byte"),
        BYTE_ADDED("with a stray byte after it"),
        NO_CHECK("that ends after its header"),
        DAMAGED_CONTROL("with a bit flipped in its layer-3 number"),
        DAMAGED_DATA("with a bit flipped in its data"),
        DAMAGED_CHECK_START("with a bit flipped in its first check byte"),
        DAMAGED_CHECK_END("with a bit flipped in its last check byte");

        private final String words;

        Twist(String words) {
            this.words = words;
        }

        @Override
        public String toString() {
            return words;
        }
    }

    static PacketPhrase parse(String text) {
        Phrase phrase = new Phrase(text);
        PacketPhrase packet = new PacketPhrase(
                phrase.takeOneOf(Kind.class).orElseThrow(),
                phrase.take("in mode (\\d)").map(Integer::valueOf),
                phrase.take("for protocol (\\d+)").map(Integer::valueOf),
                phrase.take("with (\\d+) bytes? of data").map(Integer::valueOf),
                phrase.take("under the key of \"(\\w+)\""),
                phrase.take("to its TID with bit (\\d+) flipped").map(Long::valueOf),
                phrase.takeOneOf(Twist.class));
        phrase.finish();
        return packet;
    }

    boolean is(Twist wanted) {
        return twist.equals(Optional.of(wanted));
    }

    /** Whether only an agent can show what became of its data. */
    boolean dictatesData() {
        return l3.isPresent() || size.isPresent() || is(Twist.KEY_EXCHANGE) || is(Twist.LONGEST);
    }
}
