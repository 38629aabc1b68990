package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.FaultyParts.builtOf;
import static dev.meshcert.umesh.faults.FaultyParts.drawingTids;
import static dev.meshcert.umesh.faults.FaultyParts.stored;
import static dev.meshcert.umesh.faults.Tampers.configured;
import static dev.meshcert.umesh.faults.Tampers.ignoring;
import static dev.meshcert.umesh.faults.Tampers.receivingBytes;
import static dev.meshcert.umesh.faults.Tampers.sending;
import static dev.meshcert.umesh.faults.Tampers.tampered;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Platform;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.protocol.Variant;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.faults.lawful.Forgetful;
import dev.meshcert.umesh.faults.lawful.Jittery;
import dev.meshcert.umesh.faults.lawful.LatestSearch;
import dev.meshcert.umesh.faults.lawful.OneSearch;
import dev.meshcert.umesh.faults.lawful.OtherChecks;
import dev.meshcert.umesh.faults.lawful.ShortPackets;
import dev.meshcert.umesh.faults.lawful.Slow;
import dev.meshcert.umesh.faults.lawful.Talkative;
import dev.meshcert.umesh.faults.lawful.TwoRequests;
import dev.meshcert.umesh.stack.Parts;
import dev.meshcert.umesh.wire.Crc16;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** Devices that take the other side of each choice that the specification leaves open. */
public final class UmeshVariants {
    private static final Set<String> WITHOUT_CHACHA = Set.of("UMESH-PLAIN-1");

    private UmeshVariants() {}

    public static List<Variant> all() {
        return List.of(
                new Variant(
                        "one-byte-tids",
                        "draws its TIDs from 1 to 127 without saying so, and ignores packets from its own TID",
                        ignoring(packet -> packet.isClear()
                                        && packet.stid().equals(packet.device().tid()))
                                .builtOf(drawingTids(
                                                platform -> platform.random().nextLong(127) + 1)
                                        .parts())),
                new Variant(
                        "slow",
                        "takes all of a long reaction time to send or deliver anything",
                        slow(Slow::new, 3000, Mode.values())),
                new Variant("slow-chacha", "is as slow, and has mode 5 only", slow(Slow::new, 3000, Mode.CHACHA_TAG4)),
                new Variant(
                        "forgetful",
                        "is as slow, knows only a search's latest id, and lets its routes expire",
                        slow(Forgetful::new, 1200, Mode.values())),
                new Variant(
                        "one-search",
                        "refuses a second search while one is open, and the loss of a neighbour that it never knew",
                        tampered(OneSearch::new)),
                new Variant(
                        "latest-search", "gives a search up when it is asked for another", tampered(LatestSearch::new)),
                new Variant("talkative", "sends beacons, and sends each uORP message twice", tampered(Talkative::new)),
                new Variant(
                        "padded-headers",
                        "always sends two control bytes, and its TID in five",
                        sending(TamperedPacket::isClear, UmeshVariants::padded)),
                new Variant(
                        "radio-padding",
                        "trusts the Length byte, and discards what the radio delivers beyond it",
                        receivingBytes(frame ->
                                frame.isEmpty() ? frame : frame.slice(0, Math.min(frame.length(), 1 + frame.at(0))))),
                new Variant(
                        "other-numbers",
                        "has other layer-3 numbers, label parameter and labels, and counts its request ids",
                        builtOf(new OtherNumbers())),
                new Variant(
                        "terse",
                        "answers at once and without properties, and broadcasts its errors",
                        sending(TamperedPacket::isRouting, UmeshVariants::terse).builtOf(new Parts() {
                            @Override
                            public long replyDelay() {
                                return 0;
                            }
                        })),
                new Variant(
                        "strict",
                        "checks the first copy of a request, and drops headers with bits or bytes that it does not know",
                        ignoring(UmeshVariants::isUnfamiliar)
                                .claiming(claims -> claims.withSettings(Fields.of(Terms.FIRST_RREQ, Terms.CHECKED)))),
                new Variant("jittery", "sends each uORP message after a random wait", tampered(Jittery::new)),
                new Variant(
                        "two-requests",
                        "holds two requests, and drops others until one has expired",
                        tampered(TwoRequests::new)),
                new Variant(
                        "small-tables",
                        "holds two requests and four routes, and evicts the oldest",
                        builtOf(new Parts() {
                            @Override
                            public int mostPendingRequests() {
                                return 2;
                            }

                            @Override
                            public int mostRoutes() {
                                return 4;
                            }
                        })),
                new Variant(
                        "undeclared-router",
                        "routes with uORP, and does not say so",
                        DeviceRecipe.SOUND.claiming(claims -> claims.withCapability(Terms.UORP, false))),
                new Variant(
                        "short-packets",
                        "neither takes nor sends a Length over 127, and says so",
                        tampered(ShortPackets::new)
                                .claiming(claims -> claims.withValue(Terms.MAX_LENGTH, ShortPackets.MAX_LENGTH))),
                new Variant(
                        "no-options",
                        "cannot be set to change its TID or to refuse packets, against advice",
                        Set.of("UMESH-TID-2", "UMESH-ENC-1", "UMESH-ENC-2"),
                        configured(UmeshVariants::withoutOptions)
                                .claiming(claims -> claims.withTimer(Terms.TID_ROTATION, 0))),
                new Variant(
                        "other-checks",
                        "fills the gaps of modes 3, 4 and 6 with checks that are not the suite's",
                        Set.of("UMESH-ENC-d3", "UMESH-ENC-d4"),
                        tampered(OtherChecks::new)),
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
                        "has modes 2 and 5 only, never looks ahead for a counter, and cannot be told to set one",
                        having(true, Mode.CHACHA_TAG2, Mode.CHACHA_TAG4).lacking(Actions.SET_COUNTER)),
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

    private static Fields withoutOptions(Fields given) {
        if (given.number(Field.ROTATION, 0) > 0
                || given.number(Field.PLAIN, 1) == 0
                || given.number(Field.CRC, 1) == 0) {
            throw new UnsupportedException("it has no such option");
        }
        return given;
    }

    private static DeviceRecipe reading(Fields settings) {
        return DeviceRecipe.SOUND.claiming(claims -> claims.withSettings(settings));
    }

    private static DeviceRecipe slow(Supplier<UmeshTamper> tamper, long firstWait, Mode... modes) {
        return tampered(tamper)
                .claiming(claims -> claims.withTimer(Terms.REACTION, Slow.DELAY + new Parts().replyDelay()))
                .builtOf(new Parts() {
                    @Override
                    public Set<Mode> modes() {
                        return Set.of(modes);
                    }

                    @Override
                    public long searchWait(int attempt) {
                        return firstWait << attempt;
                    }
                });
    }

    private static DeviceRecipe having(boolean routes, Mode... modes) {
        return builtOf(new Parts() {
            @Override
            public Set<Mode> modes() {
                return Set.of(modes);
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

    private static TamperedPacket padded(TamperedPacket packet) {
        Bytes head = packet.header()
                .withSpare(Bytes.zeros(2))
                .encodePadded(packet.device().codec().dialect());
        if (head.length() + packet.body().length() > Packet.MAX_LENGTH) {
            throw new RefusedException("the packet would be over 255 bytes");
        }
        return packet.withHead(head);
    }

    private static TamperedPacket terse(TamperedPacket packet) {
        return packet.carries(RouteError.class)
                ? packet.to(null)
                : packet.changing(Reply.class, reply -> new Reply(reply.id(), reply.label(), List.of()));
    }

    private static boolean isUnfamiliar(TamperedPacket packet) {
        Set<Bytes> familiar = Set.of(Bytes.EMPTY, Bytes.zeros(2));
        return (packet.isClear() && !familiar.contains(packet.header().control().spare()))
                || packet.carries(
                        RoutingMessage.class,
                        message -> message instanceof Request
                                ? !familiar.contains(message.spare())
                                : !message.spare().isEmpty());
    }

    private static final class OtherNumbers extends Parts {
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
            return stored(platform, 1, id -> id + 1);
        }
    }
}
