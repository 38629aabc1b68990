package dev.meshcert.umesh.steps;

import dev.meshcert.steps.ClauseParser;
import dev.meshcert.steps.Words;
import dev.meshcert.umesh.wire.Control;
import dev.meshcert.umesh.wire.Mode;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.stream.IntStream;

/**
 * A packet as a scenario words it, such as "a broadcast in mode 2 with 70 bytes of data".
 *
 * @param keyOwner the neighbour whose key seals it, if not the sender
 */
public record PacketClauses(
        Kind kind,
        Optional<Integer> mode,
        Optional<Integer> l3,
        Optional<Integer> size,
        Optional<String> keyOwner,
        Optional<Long> flippedDtidBit,
        Optional<Sweep> sweep,
        Optional<Twist> twist,
        Optional<Damage> damage) {

    /** A route request's acceptance shows as forwarding. It is a broadcast unless the phrase gives it a TID. */
    public enum Kind {
        @Words("a packet")
        PACKET,
        @Words("a broadcast")
        BROADCAST,
        @Words("a route request")
        ROUTE_REQUEST
    }

    /** Makes one phrase stand for several packets. */
    public enum Sweep {
        @Words("of each protocol but key exchange")
        OTHER_PROTOCOLS,
        @Words("of each protocol")
        PROTOCOLS,
        @Words("in each undeclared mode")
        UNDECLARED_MODES
    }

    /** The one thing that is unusual about a packet as its sender seals it. */
    public enum Twist {
        @Words("for key exchange")
        KEY_EXCHANGE,
        @Words("of the greatest length")
        LONGEST,
        @Words("that is one byte too long")
        TOO_LONG,
        @Words("although it does not declare that mode")
        UNDECLARED_MODE,
        @Words("to its previous TID")
        PREVIOUS_TID,
        @Words("to the TID before its previous one")
        OLDER_TID,
        @Words("to TID 0")
        ZERO_TID,
        @Words("to TID 2^32 - 1")
        HIGHEST_TID,
        @Words("to its TID plus 2^32")
        DTID_OVER_32_BITS,
        @Words("to its TID written in six bytes")
        DTID_OF_SIX_BYTES,
        @Words("whose source TID is 2^32 + 1")
        STID_OVER_32_BITS,
        @Words("whose source TID has six bytes")
        STID_OF_SIX_BYTES,
        @Words("with a second control byte of 0")
        SECOND_CONTROL_BYTE,
        @Words("with a third control byte of 0")
        THIRD_CONTROL_BYTE,
        @Words("with five control bytes")
        FIVE_CONTROL_BYTES,
        @Words("with its reserved bits set")
        RESERVED_BITS,
        @Words("with its TIDs padded to five bytes")
        PADDED_TIDS,
        @Words("that are all 0")
        ZEROS,
        @Words("in the reserved mode")
        RESERVED_MODE,
        @Words("under its sender's broadcast key")
        BROADCAST_KEY,
        @Words("under its sender's unicast key")
        UNICAST_KEY,
        @Words("under the key for the other direction")
        REVERSE_KEY,
        @Words("under a key that the device lacks")
        UNKNOWN_KEY,
        @Words("although the device has no key for it")
        NO_KEY
    }

    /** The parts of a phrase, while it is being read. */
    private static final class Draft {
        Kind kind = Kind.PACKET;
        Optional<Integer> mode = Optional.empty();
        Optional<Integer> l3 = Optional.empty();
        Optional<Integer> size = Optional.empty();
        Optional<String> keyOwner = Optional.empty();
        Optional<Long> flippedDtidBit = Optional.empty();
        Optional<Sweep> sweep = Optional.empty();
        Optional<Twist> twist = Optional.empty();
        Optional<Damage> damage = Optional.empty();

        void flipDtid(MatchResult match) {
            flippedDtidBit = Optional.of(Long.valueOf(match.group(1)));
        }
    }

    private static final ClauseParser<Draft> CLAUSES = new ClauseParser<Draft>()
            .addWords(Kind.class, (draft, kind) -> draft.kind = kind)
            .add("in mode ([0-6])", (draft, match) -> draft.mode = number(match))
            .add("for protocol (\\d+)", (draft, match) -> draft.l3 = number(match))
            .add("with (\\d+) bytes? of data", (draft, match) -> draft.size = number(match))
            .add("under the key of \"(\\w+)\"", (draft, match) -> draft.keyOwner = Optional.of(match.group(1)))
            .add("to its TID with bit (\\d+) flipped", Draft::flipDtid)
            .add("with bit (\\d+) flipped", Draft::flipDtid)
            .addWords(Sweep.class, (draft, sweep) -> draft.sweep = Optional.of(sweep))
            .addWords(Twist.class, (draft, twist) -> draft.twist = Optional.of(twist))
            .addWords(Damage.class, (draft, damage) -> draft.damage = Optional.of(damage));

    private static Optional<Integer> number(MatchResult match) {
        return Optional.of(Integer.valueOf(match.group(1)));
    }

    static PacketClauses parse(String text) {
        Draft read = CLAUSES.read(text, new Draft());
        return new PacketClauses(
                read.kind,
                read.mode,
                read.l3,
                read.size,
                read.keyOwner,
                read.flippedDtidBit,
                read.sweep,
                read.twist,
                read.damage);
    }

    /** The packets that it stands for, in the order in which they are sent. */
    List<PacketClauses> cases(Declarations declared) {
        List<PacketClauses> swept = sweep.map(each -> swept(each, declared)).orElse(List.of(this));
        return damage.equals(Optional.of(Damage.WRONG_CHECKS))
                ? swept.stream()
                        .filter(each -> !each.mode.equals(Optional.of(Mode.PLAIN.number())))
                        .flatMap(each ->
                                Damage.SEVERAL.stream().map(wrong -> each.with(each.mode, each.l3, Optional.of(wrong))))
                        .toList()
                : swept;
    }

    private List<PacketClauses> swept(Sweep over, Declarations declared) {
        if (over == Sweep.UNDECLARED_MODES) {
            return declared.undeclaredModes().stream()
                    .map(each -> with(Optional.of(each.number()), l3, damage))
                    .toList();
        }
        return IntStream.rangeClosed(0, Control.MAX_L3)
                .filter(each ->
                        declared.delivers(each) && (over == Sweep.PROTOCOLS || each != declared.keyExchangeL3()))
                .mapToObj(each -> with(mode, Optional.of(each), damage))
                .toList();
    }

    private PacketClauses with(Optional<Integer> newMode, Optional<Integer> newL3, Optional<Damage> newDamage) {
        return new PacketClauses(kind, newMode, newL3, size, keyOwner, flippedDtidBit, sweep, twist, newDamage);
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
