package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.Tampers.configured;
import static dev.meshcert.umesh.faults.Tampers.ignoring;
import static dev.meshcert.umesh.faults.Tampers.receiving;
import static dev.meshcert.umesh.faults.Tampers.tampered;

import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import dev.meshcert.umesh.wire.Tid;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Defects in "Node identification": the rules of acceptance. */
final class AcceptanceFaults {
    private AcceptanceFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("UMESH-ACCEPT-d1");
        faults.add("deaf-to-broadcasts", "takes unicasts only")
                .as(ignoring(packet -> packet.isClear() && packet.dtid() == null));

        faults.breaking("UMESH-ACCEPT-d2");
        faults.add("compares-16-bits-of-tid", "compares the low 16 bits of a destination TID")
                .as(takingAsOwn(
                        packet -> agreeIn16Bits(packet.dtid(), packet.device().tid())));
        faults.add("takes-tid-0", "takes packets to TID 0, which its previous TID starts as")
                .as(takingAsOwn(packet -> new Tid(0).equals(packet.dtid())));
        faults.add("takes-highest-tid", "takes TID 2^32 - 1 for a broadcast")
                .as(takingAsOwn(packet -> new Tid(Dialect.MAX_INTEGER).equals(packet.dtid())));
        faults.add("relays-overheard-replies", "acts on uORP unicasts for other nodes")
                .as(takingAsOwn(TamperedPacket::isRouting));
        faults.add("forwards-overheard-requests", "forwards a request that was sent to another node")
                .as(takingAsOwn(packet -> packet.carries(Request.class)));

        faults.breaking("UMESH-ACCEPT-d3");
        faults.add("fixed-grace", "has a grace that cannot be lengthened").as(grace(grace -> Math.min(grace, 1000)));
        faults.add("grace-0-never-ends", "reads a grace of 0 as one without end")
                .as(grace(grace -> grace == 0 ? Dialect.MAX_INTEGER : grace));
        faults.add("no-grace", "drops its previous TID at once").as(grace(grace -> 0));
        faults.add("short-grace", "keeps its previous TID for half of the grace")
                .as(grace(grace -> grace / 2));
        faults.add("long-grace", "keeps its previous TID half as long again").as(grace(grace -> grace * 3 / 2));
        faults.add("keeps-older-tids", "takes packets to TIDs before its previous one")
                .as(takingAsOwn(packet -> {
                    List<Tid> tids = packet.device().tids;
                    return tids.subList(0, Math.max(0, tids.size() - 2)).contains(packet.dtid());
                }));
        faults.add("new-tid-ends-grace", "drops its previous TID once a neighbour has used the new one")
                .as(tampered(() -> new UmeshTamper() {
                    private @Nullable Tid confirmed;

                    @Override
                    protected void received(TamperedPacket packet) {
                        confirmed = tid().equals(packet.dtid()) ? tid() : confirmed;
                        if (!packet.isForPreviousTid() || !tid().equals(confirmed)) {
                            super.received(packet);
                        }
                    }
                }));
        faults.add("one-grace-only", "has no grace after its second change")
                .as(ignoring(packet -> packet.isClear()
                        && packet.isForPreviousTid()
                        && packet.device().tids.size() > 2));
        faults.add("second-grace-never-ends", "keeps its previous TID for good after its second change")
                .as(takingAsOwn(packet ->
                        packet.isForPreviousTid() && packet.device().tids.size() > 2));
        faults.add("16-bits-of-previous-tid", "compares the low 16 bits of its previous TID")
                .as(takingAsOwn(packet -> {
                    List<Tid> tids = packet.device().tids;
                    return tids.size() > 1
                            && !packet.isForPreviousTid()
                            && agreeIn16Bits(packet.dtid(), tids.get(tids.size() - 2));
                }));
        faults.add("two-byte-grace", "keeps 16 bits of the configured grace").as(grace(grace -> grace & 0xffff));
        faults.add("grace-returns", "counts the age of its TID in 16 bits, so that the grace begins anew after 65.5 s")
                .as(takingAsOwn(packet -> {
                    long age = packet.device().tidAge();
                    return packet.isForPreviousTid() && age > 0xffff && (age & 0xffff) < 1000;
                }));

        faults.breaking("UMESH-ACCEPT-d4");
        faults.add("tag-in-place-of-tid", "takes a packet for another node if its tag is right")
                .as(receiving(packet -> packet.mode().keyed() && packet.dtid() != null, AcceptanceFaults::redirected));
        faults.add("key-exchange-for-anyone", "takes key exchange that is meant for other nodes")
                .as(takingAsOwn(TamperedPacket::isKeyExchange));
        faults.add("mode-4-for-anyone", "does not look at the destination in mode 4")
                .as(takingAsOwn(packet -> packet.mode() == Mode.CRC32));
        faults.add("no-grace-under-keys", "drops packets to its previous TID if their mode has a key")
                .as(ignoring(packet -> packet.mode().keyed() && packet.isForPreviousTid()));
        faults.add("acts-on-overheard-errors", "acts on route errors for other nodes")
                .as(takingAsOwn(packet -> packet.carries(RouteError.class)));
        faults.add("no-grace-for-uorp", "drops uORP messages to its previous TID")
                .as(ignoring(packet -> packet.isRouting() && packet.isForPreviousTid()));
        faults.add("endless-grace-for-uorp", "takes uORP messages to its previous TID for good")
                .as(takingAsOwn(packet -> packet.isRouting() && packet.isForPreviousTid()));
    }

    private static DeviceRecipe grace(LongUnaryOperator change) {
        return configured(fields -> fields.with(Field.GRACE, change.applyAsLong(fields.number(Field.GRACE, 0))));
    }

    private static DeviceRecipe takingAsOwn(Predicate<TamperedPacket> which) {
        return receiving(
                which,
                packet -> packet.dtid() == null
                        ? packet
                        : packet.to(packet.device().tid()));
    }

    private static boolean agreeIn16Bits(@Nullable Tid dtid, Tid own) {
        return dtid != null && (short) dtid.value() == (short) own.value();
    }

    /** Seals a key's first packet anew, with the device as its destination. */
    private static TamperedPacket redirected(TamperedPacket packet) {
        UmeshTamper device = packet.device();
        Key key = device.key(packet.incomingSlot());
        Header header = new Header(packet.header().control(), device.tid(), packet.stid());
        return device.codec()
                .tryOpen(packet.sealed(), key, 0)
                .map(opened -> new Packet(header, opened.payload()))
                .filter(own -> !header.equals(packet.header()) && device.codec().length(own) <= Packet.MAX_LENGTH)
                .map(own -> packet.withBytes(device.codec().encode(own, key, 0)))
                .orElse(packet);
    }
}
