package dev.meshcert.mle.steps;

import static dev.meshcert.mle.steps.MessageClauses.number;

import dev.meshcert.bench.Undecided;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.steps.ClauseParser;
import java.util.Objects;
import java.util.function.UnaryOperator;

/** The {@link MessageClauses} that choose a message's frame counter and level, or forge it. */
final class SecurityClauses {
    /** Changes a sealed payload, given the length of its MIC. */
    private interface Damage {
        Bytes apply(Bytes payload, int micLength);
    }

    private SecurityClauses() {}

    static void addTo(ClauseParser<MessageBuilder> clauses) {
        clauses.add("frame counter (\\d+)", (builder, match) -> count(builder, number(match, 1)));
        clauses.add(
                "its last frame counter",
                (builder, match) -> count(builder, builder.peer().lastCounter()));
        clauses.add(
                "its next frame counter",
                (builder, match) -> count(builder, builder.peer().highestCounter() + 1));
        clauses.add(
                "a frame counter (\\d+) below its last",
                (builder, match) -> count(builder, builder.peer().lastCounter() - number(match, 1)));
        clauses.add(
                "a frame counter (\\d+) above its last",
                (builder, match) -> count(builder, builder.peer().highestCounter() + number(match, 1)));
        clauses.add("no security", (builder, match) -> builder.change(datagram -> datagram.withHeader(null)));
        clauses.add("security level (\\d)", (builder, match) -> {
            Preconditions.requireAuthentication(builder.peers());
            builder.changeHeader(header -> header.withLevel((int) number(match, 1)));
        });
        clauses.add(
                "security suite (\\d+)",
                (builder, match) -> damage(builder, (data, mic) -> data.with(0, (int) number(match, 1))));
        clauses.add(
                "a wrong bit (\\d+) in its MIC",
                (builder, match) -> damage(
                        builder,
                        (data, mic) -> data.flip(
                                data.length() - mic + (int) number(match, 1) / 8 % mic,
                                0x80 >> (int) (number(match, 1) % 8))));
        add(clauses, "a wrong first MIC byte", (data, mic) -> data.flip(data.length() - mic, 0x80));
        add(clauses, "a wrong last MIC byte", (data, mic) -> data.flip(data.length() - 1, 0x01));
        add(clauses, "a wrong middle MIC byte", (data, mic) -> data.flip(data.length() - mic / 2, 0x10));
        add(
                clauses,
                "the same error in two MIC bytes",
                (data, mic) -> data.flip(data.length() - 1, 0x80).flip(data.length() - mic, 0x80));
        add(
                clauses,
                "a MIC of zeros",
                (data, mic) -> data.slice(0, data.length() - mic).concat(Bytes.zeros(mic)));
        add(clauses, "an altered last byte", (data, mic) -> data.flip(data.length() - mic - 1, 0x01));
        add(clauses, "an altered frame counter", (data, mic) -> data.flip(4, 0x01));
        add(clauses, "its MIC cut off", (data, mic) -> data.slice(0, data.length() - mic));
        // Past the suite, the header, the command and one TLV's type and length, so that the message still parses.
        clauses.add(
                "an altered body",
                (builder, match) -> damage(
                        builder,
                        (data, mic) ->
                                data.flip(1 + ordinaryHeader(builder).encode().length() + 3, 0x01)));
        clauses.add(
                "another key",
                (builder, match) -> builder.forge(datagram ->
                        datagram.seal(new AesCcmKey(Bytes.random(builder.peers().random(), AesCcmKey.LENGTH)))));
        clauses.add(
                "a MIC for another destination",
                (builder, match) -> sealAs(
                        builder,
                        datagram -> datagram.to(
                                datagram.destination().equals(Ipv6Address.ALL_ROUTERS)
                                        ? Ipv6Address.ALL_NODES
                                        : Ipv6Address.ALL_ROUTERS)));
        clauses.add(
                "a MIC for another source",
                (builder, match) -> sealAs(
                        builder,
                        datagram -> datagram.with(datagram.envelope()
                                .withSource(
                                        Ipv6Address.linkLocal(~datagram.source().eui64())))));
    }

    private static void count(MessageBuilder builder, long counter) {
        Preconditions.requireSecurity(builder.peers());
        if (counter < 0 || counter > FrameCounter.MAX) {
            throw Undecided.inconclusive(builder.peer().name() + " has no such frame counter");
        }
        builder.changeHeader(header -> header.withCounter(counter));
    }

    private static void add(ClauseParser<MessageBuilder> clauses, String phrase, Damage damage) {
        clauses.add(phrase, (builder, match) -> damage(builder, damage));
    }

    private static AuxHeader ordinaryHeader(MessageBuilder builder) {
        return Objects.requireNonNull(builder.peers().network().header(builder.counter()));
    }

    private static void damage(MessageBuilder builder, Damage damage) {
        builder.forge(datagram -> {
            Frame frame = datagram.seal(builder.peers().key());
            return frame.withData(
                    damage.apply(frame.data(), ordinaryHeader(builder).micLength()));
        });
    }

    private static void sealAs(MessageBuilder builder, UnaryOperator<Datagram> other) {
        builder.forge(
                datagram -> other.apply(datagram).seal(builder.peers().key()).withEnvelope(datagram.envelope()));
    }
}
