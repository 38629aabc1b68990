package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.Specimen.configured;
import static dev.meshcert.umesh.faults.Specimen.receiving;

import dev.meshcert.device.Platform;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.stack.Design;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.Tid;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.function.LongUnaryOperator;
import java.util.function.ToLongFunction;

/** Defects in drawing TIDs and in the rules of acceptance. */
public final class IdentityFaults {
    private IdentityFaults() {}

    public static List<Fault> all() {
        return List.of(
                new Fault("constant-tid", "UMESH-TID-1", "has the same TID at every power-up", drawing(platform -> 42)),
                new Fault(
                        "stored-tid",
                        "UMESH-TID-1",
                        "draws its TID once and keeps it across power cycles",
                        stored(tid -> tid)),
                new Fault(
                        "counting-tid",
                        "UMESH-TID-1",
                        "counts its one-byte TID up by 37 at each power-up",
                        stored(tid -> (tid + 36) % 127 + 1)),
                new Fault(
                        "unseeded-tid",
                        "UMESH-TID-1",
                        "draws TIDs from a generator that leaves the factory with a fixed seed",
                        drawing(platform ->
                                new SplittableRandom(kept(platform, 0, count -> count + 1)).nextLong(1, 1L << 32))),
                new Fault(
                        "four-tids",
                        "UMESH-TID-1",
                        "has two bits of entropy in its TID",
                        drawing(platform -> 1000 + platform.random().nextInt(4))),
                new Fault(
                        "never-rotates",
                        "UMESH-TID-2",
                        "ignores the period for changing its TID",
                        configured(fields -> fields.with(Field.ROTATION, 0))),
                new Fault(
                        "declares-no-rotation",
                        "UMESH-TID-2",
                        "declares that it never changes its TID",
                        configured(fields -> fields.with(Field.ROTATION, 0))
                                .claiming(claims -> claims.withTimer(Terms.TID_ROTATION, 0))),
                new Fault(
                        "fixed-rotation",
                        "UMESH-TID-2",
                        "changes its TID at a pace that cannot be slowed",
                        configured(fields ->
                                fields.with(Field.ROTATION, Math.min(2000, fields.number(Field.ROTATION, 0))))),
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
                                .contains(dtid))));
    }

    private static Specimen drawing(ToLongFunction<Platform> source) {
        return Specimen.designed(new Design() {
            @Override
            public long drawTid(Platform platform) {
                return source.applyAsLong(platform);
            }
        });
    }

    private static Specimen stored(LongUnaryOperator next) {
        return drawing(platform -> kept(platform, platform.random().nextInt(1, 128), next));
    }

    /** Moves on a number that survives power cycles. */
    private static long kept(Platform platform, long first, LongUnaryOperator next) {
        String stored = platform.storage().get("tid");
        long value = stored == null ? first : next.applyAsLong(Long.parseLong(stored));
        platform.storage().put("tid", Long.toString(value));
        return value;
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
}
