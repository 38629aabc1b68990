package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.Specimen.configured;
import static dev.meshcert.umesh.faults.Specimen.receiving;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import dev.meshcert.umesh.wire.Tid;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** Defects in the rules of acceptance, and in the TIDs that packets carry. */
public final class IdentityFaults {
    private IdentityFaults() {}

    public static List<Fault> all() {
        return List.of(
                new Fault(
                        "deaf-to-broadcasts",
                        "UMESH-ACCEPT-d1",
                        "takes unicasts only",
                        receiving((tap, packet) -> Optional.of(packet)
                                .filter(any -> packet.header().dtid() != null))),
                new Fault(
                        "compares-16-bits-of-tid",
                        "UMESH-ACCEPT-d2",
                        "compares the low 16 bits of a destination TID",
                        takingAsOwn((tap, dtid) ->
                                (short) dtid.value() == (short) tap.tid().value())),
                new Fault(
                        "takes-tid-0",
                        "UMESH-ACCEPT-d2",
                        "takes packets to TID 0, which its previous TID starts as",
                        takingAsOwn((tap, dtid) -> dtid.value() == 0)),
                new Fault(
                        "takes-highest-tid",
                        "UMESH-ACCEPT-d2",
                        "takes TID 2^32 - 1 for a broadcast",
                        takingAsOwn((tap, dtid) -> dtid.value() == Dialect.MAX_INTEGER)),
                new Fault(
                        "relays-overheard-replies",
                        "UMESH-ACCEPT-d2",
                        "acts on uORP unicasts for other nodes",
                        unfiltered(Tap::isRouting)),
                new Fault(
                        "key-exchange-for-anyone",
                        "UMESH-ACCEPT-d4",
                        "takes key exchange that is meant for other nodes",
                        unfiltered((tap, packet) ->
                                packet.header().l3() == tap.wiring.design().keyExchangeL3())),
                new Fault(
                        "mode-4-for-anyone",
                        "UMESH-ACCEPT-d4",
                        "does not look at the destination in mode 4",
                        unfiltered((tap, packet) -> packet.header().mode() == Mode.CRC32)),
                new Fault(
                        "no-grace-under-keys",
                        "UMESH-ACCEPT-d4",
                        "drops packets to its previous TID if their mode has a key",
                        Specimen.receivingFrames((tap, frame) -> Optional.of(frame)
                                .filter(any -> tap.header(frame)
                                        .filter(header -> header.mode().keyed())
                                        .map(Header::dtid)
                                        .map(tap.tid()::equals)
                                        .orElse(true)))),
                new Fault(
                        "fixed-grace",
                        "UMESH-ACCEPT-d3",
                        "has a grace that cannot be lengthened",
                        grace(grace -> Math.min(grace, 1000))),
                new Fault(
                        "grace-0-never-ends",
                        "UMESH-ACCEPT-d3",
                        "reads a grace of 0 as one without end",
                        grace(grace -> grace == 0 ? Dialect.MAX_INTEGER : grace)),
                new Fault(
                        "stale-source-tid",
                        "UMESH-ADDR-1",
                        "goes on sending from its first TID",
                        fromFirstTid((tap, packet) -> !tap.isRouting(packet))),
                new Fault(
                        "stale-tid-in-uorp",
                        "UMESH-ADDR-1",
                        "goes on sending uORP messages from its first TID",
                        fromFirstTid(Tap::isRouting)),
                new Fault("no-grace", "UMESH-ACCEPT-d3", "drops its previous TID at once", grace(grace -> 0)),
                new Fault(
                        "short-grace",
                        "UMESH-ACCEPT-d3",
                        "keeps its previous TID for half of the grace",
                        grace(grace -> grace / 2)),
                new Fault(
                        "long-grace",
                        "UMESH-ACCEPT-d3",
                        "keeps its previous TID half as long again",
                        grace(grace -> grace * 3 / 2)),
                new Fault(
                        "keeps-older-tids",
                        "UMESH-ACCEPT-d3",
                        "takes packets to TIDs before its previous one",
                        takingAsOwn((tap, dtid) -> tap.tids
                                .subList(0, Math.max(0, tap.tids.size() - 2))
                                .contains(dtid))),
                new Fault(
                        "acts-on-overheard-errors",
                        "UMESH-ACCEPT-d4",
                        "acts on route errors for other nodes",
                        unfiltered((tap, packet) ->
                                tap.message(packet, RouteError.class).isPresent())),
                new Fault(
                        "forwards-overheard-requests",
                        "UMESH-ACCEPT-d2",
                        "forwards a request that was sent to another node",
                        unfiltered((tap, packet) ->
                                tap.message(packet, Request.class).isPresent())),
                new Fault(
                        "new-tid-ends-grace",
                        "UMESH-ACCEPT-d3",
                        "drops its previous TID once a neighbour has used the new one",
                        Specimen.tapped(EndsGraceEarly::new)),
                new Fault(
                        "one-grace-only",
                        "UMESH-ACCEPT-d3",
                        "has no grace after its second change",
                        withoutGrace((tap, packet) -> tap.tids.size() > 2)),
                new Fault(
                        "second-grace-never-ends",
                        "UMESH-ACCEPT-d3",
                        "keeps its previous TID for good after its second change",
                        takingAsOwn((tap, dtid) -> tap.tids.size() > 2 && tap.isPreviousTid(dtid))),
                new Fault(
                        "16-bits-of-previous-tid",
                        "UMESH-ACCEPT-d3",
                        "compares the low 16 bits of its previous TID",
                        takingAsOwn((tap, dtid) -> tap.tids.size() > 1
                                && !tap.isPreviousTid(dtid)
                                && (short) dtid.value()
                                        == (short) tap.tids
                                                .get(tap.tids.size() - 2)
                                                .value())),
                new Fault(
                        "no-grace-for-uorp",
                        "UMESH-ACCEPT-d4",
                        "drops uORP messages to its previous TID",
                        withoutGrace(Tap::isRouting)),
                new Fault(
                        "endless-grace-for-uorp",
                        "UMESH-ACCEPT-d4",
                        "takes uORP messages to its previous TID for good",
                        unfiltered((tap, packet) -> tap.isRouting(packet)
                                && tap.isPreviousTid(packet.header().dtid()))),
                new Fault(
                        "stale-tid-in-mode-4",
                        "UMESH-ADDR-1",
                        "goes on sending from its first TID in mode 4",
                        fromFirstTid((tap, packet) -> packet.header().mode() == Mode.CRC32)),
                new Fault(
                        "stale-tid-in-errors",
                        "UMESH-ADDR-1",
                        "goes on sending route errors from its first TID",
                        fromFirstTid((tap, packet) ->
                                tap.message(packet, RouteError.class).isPresent())));
    }

    private static Specimen grace(LongUnaryOperator change) {
        return configured(fields -> fields.with(Field.GRACE, change.applyAsLong(fields.number(Field.GRACE, 0))));
    }

    private static Specimen fromFirstTid(BiPredicate<Tap, Packet> which) {
        return Specimen.sending((tap, packet) -> Optional.of(
                which.test(tap, packet)
                        ? PacketFaults.header(
                                packet, header -> new Header(header.control(), header.dtid(), tap.tids.get(0)))
                        : packet));
    }

    private static Specimen takingAsOwn(BiPredicate<Tap, Tid> mistaken) {
        return unfiltered((tap, packet) ->
                mistaken.test(tap, Objects.requireNonNull(packet.header().dtid())));
    }

    /** Takes some unicasts whatever their destination. */
    private static Specimen unfiltered(BiPredicate<Tap, Packet> which) {
        return receiving((tap, packet) -> {
            Header header = packet.header();
            return Optional.of(
                    header.dtid() != null && which.test(tap, packet)
                            ? new Packet(new Header(header.control(), tap.tid(), header.stid()), packet.payload())
                            : packet);
        });
    }

    private static Specimen withoutGrace(BiPredicate<Tap, Packet> which) {
        return receiving((tap, packet) -> Optional.of(packet)
                .filter(any -> !(tap.isPreviousTid(packet.header().dtid()) && which.test(tap, packet))));
    }

    private static final class EndsGraceEarly extends Tap {
        private @Nullable Tid confirmed;

        EndsGraceEarly(Wiring wiring) {
            super(wiring);
        }

        @Override
        void received(Bytes frame) {
            Tid dtid = header(frame).map(Header::dtid).orElse(null);
            confirmed = tid().equals(dtid) ? dtid : confirmed;
            if (!isPreviousTid(dtid) || !tid().equals(confirmed)) {
                super.received(frame);
            }
        }
    }
}
