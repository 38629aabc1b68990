package dev.meshcert.umesh.steps;

import dev.meshcert.umesh.wire.Control;
import dev.meshcert.umesh.wire.Mode;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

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
        Optional<Sweep> sweep,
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

    /** Makes one phrase stand for several packets. */
    public enum Sweep {
        OTHER_PROTOCOLS("of each protocol but key exchange"),
        PROTOCOLS("of each protocol"),
        UNDECLARED_MODES("in each undeclared mode");

        private final String words;

        Sweep(String words) {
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
        TOO_LONG("that is one byte too long"),
        UNDECLARED_MODE("although it does not declare that mode"),
        PREVIOUS_TID("to its previous TID"),
        OLDER_TID("to the TID before its previous one"),
        ZERO_TID("to TID 0"),
        HIGHEST_TID("to TID 2^32 - 1"),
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
        LAST_BYTE_LOST("that has lost its last byte"),
        BYTE_ADDED("with a stray byte after it"),
        NO_CHECK("that ends after its header"),
        DAMAGED_CONTROL("with a bit flipped in its layer-3 number"),
        DAMAGED_DATA("with a bit flipped in its data"),
        DAMAGED_CHECK_START("with a bit flipped in its first check byte"),
        DAMAGED_CHECK_END("with a bit flipped in its last check byte"),
        DAMAGED_CHECK_SECOND("with a bit flipped in its second check byte"),
        DAMAGED_CHECK_BEFORE_END("with a bit flipped in the check byte before its last"),
        DAMAGED_CHECK_TWICE("with the same bit flipped in two check bytes"),
        CHECK_OF_ZEROS("with a check of zeros"),
        CHECK_OF_ONES("with a check of ones"),
        WRONG_CHECKS("with each of several wrong checks");

        private final String words;

        Twist(String words) {
            this.words = words;
        }

        @Override
        public String toString() {
            return words;
        }
    }

    private static final List<Twist> WRONG_CHECKS = List.of(
            Twist.DAMAGED_CHECK_START,
            Twist.DAMAGED_CHECK_SECOND,
            Twist.DAMAGED_CHECK_BEFORE_END,
            Twist.DAMAGED_CHECK_END,
            Twist.DAMAGED_CHECK_TWICE,
            Twist.CHECK_OF_ZEROS,
            Twist.CHECK_OF_ONES);

    static PacketPhrase parse(String text) {
        Phrase phrase = new Phrase(text);
        PacketPhrase packet = new PacketPhrase(
                phrase.takeOneOf(Kind.class).orElseThrow(),
                phrase.take("in mode (\\d)").map(Integer::valueOf),
                phrase.take("for protocol (\\d+)").map(Integer::valueOf),
                phrase.take("with (\\d+) bytes? of data").map(Integer::valueOf),
                phrase.take("under the key of \"(\\w+)\""),
                phrase.take("to its TID with bit (\\d+) flipped").map(Long::valueOf),
                phrase.takeOneOf(Sweep.class),
                phrase.takeOneOf(Twist.class));
        phrase.finish();
        return packet;
    }

    /** The packets that it stands for, in the order in which they are sent. */
    List<PacketPhrase> cases(Declarations declared) {
        List<PacketPhrase> swept = sweep.map(each -> swept(each, declared)).orElse(List.of(this));
        return is(Twist.WRONG_CHECKS)
                ? swept.stream()
                        .filter(each -> !each.mode.equals(Optional.of(Mode.PLAIN.number())))
                        .flatMap(each ->
                                WRONG_CHECKS.stream().map(wrong -> each.with(each.mode, each.l3, Optional.of(wrong))))
                        .toList()
                : swept;
    }

    private List<PacketPhrase> swept(Sweep over, Declarations declared) {
        if (over == Sweep.UNDECLARED_MODES) {
            return declared.undeclaredModes().stream()
                    .map(each -> with(Optional.of(each.number()), l3, twist))
                    .toList();
        }
        return IntStream.rangeClosed(0, Control.MAX_L3)
                .filter(each ->
                        declared.delivers(each) && (over == Sweep.PROTOCOLS || each != declared.keyExchangeL3()))
                .mapToObj(each -> with(mode, Optional.of(each), twist))
                .toList();
    }

    private PacketPhrase with(Optional<Integer> newMode, Optional<Integer> newL3, Optional<Twist> newTwist) {
        return new PacketPhrase(kind, newMode, newL3, size, keyOwner, flippedDtidBit, sweep, newTwist);
    }

    boolean needsDeclaredMode() {
        return !is(Twist.UNDECLARED_MODE) && !sweep.equals(Optional.of(Sweep.UNDECLARED_MODES));
    }

    boolean is(Twist wanted) {
        return twist.equals(Optional.of(wanted));
    }

    /** Whether only an agent can show what became of its data. */
    boolean dictatesData() {
        return l3.isPresent() || sweep.isPresent() || size.isPresent() || is(Twist.KEY_EXCHANGE) || is(Twist.LONGEST);
    }
}
