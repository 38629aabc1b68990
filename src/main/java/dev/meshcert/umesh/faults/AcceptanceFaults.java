package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.DeviceRecipe.configured;
import static dev.meshcert.umesh.faults.DeviceRecipe.receiving;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.KeySlot;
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

/** Defects in "Node identification": the rules of acceptance. */
final class AcceptanceFaults {
    private AcceptanceFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "deaf-to-broadcasts",
                        "UMESH-ACCEPT-d1",
                        "takes unicasts only",
                        receiving((tamper, packet) -> Optional.of(packet)
                                .filter(any -> packet.header().dtid() != null))),
                new Fault(
                        "compares-16-bits-of-tid",
                        "UMESH-ACCEPT-d2",
                        "compares the low 16 bits of a destination TID",
                        takingAsOwn((tamper, dtid) ->
                                (short) dtid.value() == (short) tamper.tid().value())),
                new Fault(
                        "takes-tid-0",
                        "UMESH-ACCEPT-d2",
                        "takes packets to TID 0, which its previous TID starts as",
                        takingAsOwn((tamper, dtid) -> dtid.value() == 0)),
                new Fault(
                        "takes-highest-tid",
                        "UMESH-ACCEPT-d2",
                        "takes TID 2^32 - 1 for a broadcast",
                        takingAsOwn((tamper, dtid) -> dtid.value() == Dialect.MAX_INTEGER)),
                new Fault(
                        "relays-overheard-replies",
                        "UMESH-ACCEPT-d2",
                        "acts on uORP unicasts for other nodes",
                        unfiltered(PacketTamper::isRouting)),
                new Fault(
                        "forwards-overheard-requests",
                        "UMESH-ACCEPT-d2",
                        "forwards a request that was sent to another node",
                        unfiltered((tamper, packet) ->
                                tamper.message(packet, Request.class).isPresent())),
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
                        takingAsOwn((tamper, dtid) -> tamper.tids
                                .subList(0, Math.max(0, tamper.tids.size() - 2))
                                .contains(dtid))),
                new Fault(
                        "new-tid-ends-grace",
                        "UMESH-ACCEPT-d3",
                        "drops its previous TID once a neighbour has used the new one",
                        DeviceRecipe.tampered(EndsGraceEarly::new)),
                new Fault(
                        "one-grace-only",
                        "UMESH-ACCEPT-d3",
                        "has no grace after its second change",
                        withoutGrace((tamper, packet) -> tamper.tids.size() > 2)),
                new Fault(
                        "second-grace-never-ends",
                        "UMESH-ACCEPT-d3",
                        "keeps its previous TID for good after its second change",
                        takingAsOwn((tamper, dtid) -> tamper.tids.size() > 2 && tamper.isPreviousTid(dtid))),
                new Fault(
                        "16-bits-of-previous-tid",
                        "UMESH-ACCEPT-d3",
                        "compares the low 16 bits of its previous TID",
                        takingAsOwn((tamper, dtid) -> tamper.tids.size() > 1
                                && !tamper.isPreviousTid(dtid)
                                && (short) dtid.value()
                                        == (short) tamper.tids
                                                .get(tamper.tids.size() - 2)
                                                .value())),
                new Fault(
                        "two-byte-grace",
                        "UMESH-ACCEPT-d3",
                        "keeps 16 bits of the configured grace",
                        grace(grace -> grace & 0xffff)),
                new Fault(
                        "grace-returns",
                        "UMESH-ACCEPT-d3",
                        "counts the age of its TID in 16 bits, so that the grace begins anew after 65.5 s",
                        takingAsOwn((tamper, dtid) -> tamper.isPreviousTid(dtid)
                                && tamper.tidAge() >= 1 << 16
                                && (tamper.tidAge() & 0xffff) < 1000)),
                new Fault(
                        "tag-in-place-of-tid",
                        "UMESH-ACCEPT-d4",
                        "takes a packet for another node if its tag is right",
                        DeviceRecipe.tampered(TrustsTag::new)),
                new Fault(
                        "key-exchange-for-anyone",
                        "UMESH-ACCEPT-d4",
                        "takes key exchange that is meant for other nodes",
                        unfiltered((tamper, packet) ->
                                packet.header().l3() == tamper.parts().keyExchangeL3())),
                new Fault(
                        "mode-4-for-anyone",
                        "UMESH-ACCEPT-d4",
                        "does not look at the destination in mode 4",
                        unfiltered((tamper, packet) -> packet.header().mode() == Mode.CRC32)),
                new Fault(
                        "no-grace-under-keys",
                        "UMESH-ACCEPT-d4",
                        "drops packets to its previous TID if their mode has a key",
                        DeviceRecipe.receivingFrames((tamper, frame) -> Optional.of(frame)
                                .filter(any -> tamper.header(frame)
                                        .filter(header -> header.mode().keyed())
                                        .map(Header::dtid)
                                        .map(tamper.tid()::equals)
                                        .orElse(true)))),
                new Fault(
                        "acts-on-overheard-errors",
                        "UMESH-ACCEPT-d4",
                        "acts on route errors for other nodes",
                        unfiltered((tamper, packet) ->
                                tamper.message(packet, RouteError.class).isPresent())),
                new Fault(
                        "no-grace-for-uorp",
                        "UMESH-ACCEPT-d4",
                        "drops uORP messages to its previous TID",
                        withoutGrace(PacketTamper::isRouting)),
                new Fault(
                        "endless-grace-for-uorp",
                        "UMESH-ACCEPT-d4",
                        "takes uORP messages to its previous TID for good",
                        unfiltered((tamper, packet) -> tamper.isRouting(packet)
                                && tamper.isPreviousTid(packet.header().dtid()))));
    }

    /** Seals a key's first packet anew, with the device as its destination. */
    private static final class TrustsTag extends KeyedTamper {

        @Override
        protected void received(Bytes frame) {
            super.received(header(frame)
                    .filter(header -> header.mode().keyed() && header.dtid() != null)
                    .flatMap(header -> redirected(frame, header))
                    .orElse(frame));
        }

        private Optional<Bytes> redirected(Bytes frame, Header header) {
            Key key = keys.getOrDefault(KeySlot.incoming(header), Key.NONE);
            try {
                Bytes data = codec().open(codec().parse(frame), key, 0).payload();
                return Optional.of(new Packet(new Header(header.control(), tid(), header.stid()), data))
                        .filter(packet ->
                                !packet.header().equals(header) && codec().length(packet) <= Packet.MAX_LENGTH)
                        .map(packet -> codec().encode(packet, key, 0));
            } catch (MalformedException e) {
                return Optional.empty();
            }
        }
    }

    private static DeviceRecipe grace(LongUnaryOperator change) {
        return configured(fields -> fields.with(Field.GRACE, change.applyAsLong(fields.number(Field.GRACE, 0))));
    }

    private static DeviceRecipe takingAsOwn(BiPredicate<PacketTamper, Tid> mistaken) {
        return unfiltered((tamper, packet) ->
                mistaken.test(tamper, Objects.requireNonNull(packet.header().dtid())));
    }

    /** Takes some unicasts whatever their destination. */
    private static DeviceRecipe unfiltered(BiPredicate<PacketTamper, Packet> which) {
        return receiving((tamper, packet) -> {
            Header header = packet.header();
            return Optional.of(
                    header.dtid() != null && which.test(tamper, packet)
                            ? new Packet(new Header(header.control(), tamper.tid(), header.stid()), packet.payload())
                            : packet);
        });
    }

    private static DeviceRecipe withoutGrace(BiPredicate<PacketTamper, Packet> which) {
        return receiving((tamper, packet) -> Optional.of(packet)
                .filter(any -> !(tamper.isPreviousTid(packet.header().dtid()) && which.test(tamper, packet))));
    }

    private static final class EndsGraceEarly extends PacketTamper {
        private @Nullable Tid confirmed;

        @Override
        protected void received(Bytes frame) {
            Tid dtid = header(frame).map(Header::dtid).orElse(null);
            confirmed = tid().equals(dtid) ? dtid : confirmed;
            if (!isPreviousTid(dtid) || !tid().equals(confirmed)) {
                super.received(frame);
            }
        }
    }
}
