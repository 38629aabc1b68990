package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.Specimen.designed;
import static dev.meshcert.umesh.faults.Specimen.tapped;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Platform;
import dev.meshcert.device.RefusedException;
import dev.meshcert.protocol.Variant;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.stack.Design;
import dev.meshcert.umesh.wire.Crc16;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import dev.meshcert.umesh.wire.Tid;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Devices that take the other side of each choice that the specification leaves open. */
public final class Variants {
    private static final long BEACON_PERIOD = 130;
    private static final Set<String> WITHOUT_CHACHA = Set.of("UMESH-PLAIN-1");

    private Variants() {}

    public static List<Variant> all() {
        return List.of(
                new Variant(
                        "one-byte-tids",
                        "draws its TIDs from 1 to 127 without saying so, and ignores packets from its own TID",
                        Specimen.receiving((tap, packet) -> Optional.of(packet)
                                        .filter(any -> !packet.header().stid().equals(tap.tid())))
                                .of(new Design() {
                                    @Override
                                    public long highestTid() {
                                        return 127;
                                    }
                                })
                                .claiming(claims -> claims.withValue(Terms.TID_MAX, Dialect.MAX_INTEGER))),
                new Variant(
                        "slow", "takes all of a long reaction time to send or deliver anything", slow(Mode.values())),
                new Variant("slow-chacha", "is as slow, and has mode 5 only", slow(Mode.CHACHA_TAG4)),
                new Variant(
                        "forgetful",
                        "is as slow, knows only a search's latest id, and lets its routes expire",
                        slow(Forgetful::new, 1200, Mode.values())),
                new Variant(
                        "one-search",
                        "refuses a second search while one is open, and the loss of a neighbour that it never knew",
                        tapped(OneSearch::new)),
                new Variant(
                        "latest-search", "gives a search up when it is asked for another", tapped(LatestSearch::new)),
                new Variant("talkative", "sends beacons, and sends each uORP message twice", tapped(Talkative::new)),
                new Variant(
                        "padded-headers",
                        "always sends two control bytes, and its TID in five",
                        Specimen.sendingFrames(Variants::padded)),
                new Variant(
                        "radio-padding",
                        "trusts the Length byte, and discards what the radio delivers beyond it",
                        Specimen.receivingFrames((tap, frame) -> Optional.of(
                                frame.isEmpty() ? frame : frame.slice(0, Math.min(frame.length(), 1 + frame.at(0)))))),
                new Variant(
                        "other-numbers",
                        "has other layer-3 numbers, label parameter and labels, and counts its request ids",
                        designed(new OtherNumbers())),
                new Variant(
                        "terse",
                        "answers at once and without properties, and broadcasts its errors",
                        Specimen.sending(Variants::terse).of(new Design() {
                            @Override
                            public long replyDelay() {
                                return 0;
                            }
                        })),
                new Variant(
                        "strict",
                        "checks the first copy of a request, and drops headers with bits or bytes that it does not know",
                        Specimen.receiving((tap, packet) -> Optional.of(packet).filter(any -> isFamiliar(tap, packet)))
                                .claiming(claims -> claims.withSettings(Fields.of(Terms.FIRST_RREQ, Terms.CHECKED)))),
                new Variant(
                        "literal-crc",
                        "computes its CRC-16 with the specification's own 0x8110",
                        reading(Fields.of(Terms.CRC16, Crc16.LITERAL))),
                new Variant(
                        "kermit-crc",
                        "has the CRC-16 of 802.15.4, low byte first",
                        reading(Fields.of(Terms.CRC16, Crc16.KERMIT).with(Terms.CRC16_ORDER, Terms.LOW_FIRST))),
                new Variant(
                        "chacha-only",
                        "has modes 2 and 5 only, and never looks ahead for a counter",
                        having(true, Mode.CHACHA_TAG2, Mode.CHACHA_TAG4)),
                new Variant(
                        "plain-only",
                        "has mode 0 and no other, against the advice to use ChaCha20",
                        WITHOUT_CHACHA,
                        having(true, Mode.PLAIN)),
                new Variant(
                        "aes-link",
                        "has modes 3 and 6 and no uORP, against the advice to use ChaCha20",
                        WITHOUT_CHACHA,
                        having(false, Mode.AES_TAG2, Mode.AES_TAG4)),
                new Variant(
                        "plumcore",
                        "speaks the plumcore dialect, with modes 0, 1, 2 and 5 and no uORP",
                        Set.of("UMESH-ADDR-d1", "UMESH-CHACHA-d1", "UMESH-ENC-d1"),
                        having(false, Mode.PLAIN, Mode.CRC16, Mode.CHACHA_TAG2, Mode.CHACHA_TAG4)
                                .claiming(claims -> claims.withSettings(Fields.of(Terms.DIALECT, Terms.PLUMCORE)))));
    }

    private static Specimen reading(Fields settings) {
        return designed(new Design()).claiming(claims -> claims.withSettings(settings));
    }

    private static Specimen slow(Mode... modes) {
        return slow(Slow::new, 3000, modes);
    }

    private static Specimen slow(Function<Tap.Wiring, Tap> tap, long firstWait, Mode... modes) {
        Set<Mode> some = Set.of(modes);
        return tapped(tap)
                .of(new Design() {
                    @Override
                    public Set<Mode> modes() {
                        return some;
                    }

                    @Override
                    public long searchWait(int attempt) {
                        return firstWait << attempt;
                    }
                })
                .claiming(claims -> claims.withTimer(Terms.REACTION, Slow.DELAY + new Design().replyDelay()));
    }

    private static Specimen having(boolean routes, Mode... modes) {
        Set<Mode> some = Set.of(modes);
        return designed(new Design() {
            @Override
            public Set<Mode> modes() {
                return some;
            }

            @Override
            public int counterWindow() {
                return 1;
            }

            @Override
            public boolean routes() {
                return routes;
            }
        });
    }

    private static Optional<Bytes> padded(Tap tap, Bytes frame) {
        Dialect dialect = tap.wiring.codec().dialect();
        return Optional.of(tap.packet(frame)
                .map(packet -> {
                    Header header = packet.header().withSpare(Bytes.zeros(2));
                    Tid dtid = header.dtid();
                    Bytes head = header.control()
                            .encode()
                            .concat(
                                    dtid == null
                                            ? Bytes.EMPTY
                                            : dialect.integer(dtid.value(), Dialect.MAX_INTEGER_SIZE))
                            .concat(dialect.integer(header.stid().value(), Dialect.MAX_INTEGER_SIZE));
                    if (head.length()
                                    + packet.payload().length()
                                    + header.mode().checkSize()
                            > Packet.MAX_LENGTH) {
                        throw new RefusedException("the packet would be over 255 bytes");
                    }
                    return PacketFaults.resealed(tap, packet, head);
                })
                .orElse(frame));
    }

    private static Optional<Packet> terse(Tap tap, Packet packet) {
        return tap.message(packet, RouteError.class).isPresent()
                ? Optional.of(tap.readdressed(packet, null))
                : Specimen.each(Reply.class, reply -> new Reply(reply.id(), reply.label(), List.of()))
                        .apply(tap, packet);
    }

    private static boolean isFamiliar(Tap tap, Packet packet) {
        Bytes spare = packet.header().control().spare();
        return (spare.isEmpty() || spare.equals(Bytes.zeros(2)))
                && tap.message(packet, RoutingMessage.class)
                        .map(message -> message.spare().isEmpty()
                                || (message instanceof RoutingMessage.Request
                                        && message.spare().equals(Bytes.zeros(2))))
                        .orElse(true);
    }

    private static final class Talkative extends Tap {
        Talkative(Wiring wiring) {
            super(wiring);
        }

        @Override
        void started() {
            encode(new Packet(Header.of(Mode.CRC16, 0, null, tid()), Bytes.zeros(12)))
                    .ifPresent(super::sent);
            wiring.timers().after(BEACON_PERIOD, this::started);
        }

        @Override
        void sent(Bytes frame) {
            super.sent(frame);
            if (packet(frame).filter(this::isRouting).isPresent()) {
                wiring.timers().after(20, () -> super.sent(frame));
            }
        }
    }

    private static final class OtherNumbers extends Design {
        @Override
        public int uorpL3() {
            return 3;
        }

        @Override
        public int keyExchangeL3() {
            return 12;
        }

        @Override
        public int labelParameter() {
            return 9;
        }

        @Override
        public long label(long index) {
            return Dialect.MAX_INTEGER - super.label(index);
        }

        @Override
        public long drawRequestId(Platform platform) {
            return Long.parseLong(
                    platform.storage().merge("request", "1", (last, one) -> Long.toString(Long.parseLong(last) + 1)));
        }
    }
}
