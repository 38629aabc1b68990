package dev.meshcert.umesh.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.protocol.Findings;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.SealedPacket;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Opens the device's encrypted packets, and keeps the ledger of the keystream that each key has given. */
final class KeystreamRules {
    /** How far back a counter that is not on the wire is looked for, besides near 0. */
    private static final int BACK = 64;

    private static final int AHEAD = 16;

    private final Keys keys;
    private final PacketCodec codec;
    private final Map<Bytes, Packet> earlier = new HashMap<>();

    KeystreamRules(Keys keys, PacketCodec codec) {
        this.keys = keys;
        this.codec = codec;
    }

    /** A packet as one key and counter would have it. */
    private record Reading(InstalledKey key, long counter, Packet packet) {}

    /**
     * Null if no key opens it. A short tag fits a wrong counter by chance, and a wrongly made one by design, so the data has a say.
     *
     * @param ordered whether the application has asked for this data
     * @param routing whether it is a uORP message
     */
    @Nullable
    Packet open(
            Bytes frame, SealedPacket sealed, Predicate<Packet> ordered, Predicate<Packet> routing, Findings findings) {
        InstalledKey key = keys.find(KeySlot.outgoing(sealed.header().dtid()));
        Packet repeated = earlier.get(frame);
        if (key == null) {
            return repeated;
        }
        Predicate<Packet> sensible = ordered.or(routing);
        Reading reading = read(sealed, key, key.counter);
        if (repeated != null && (reading == null || !sensible.test(reading.packet()))) {
            return repeated;
        }
        InstalledKey former = key.former;
        if (former != null && (reading == null || !sensible.test(reading.packet()))) {
            Reading late = read(sealed, former, former.counter);
            reading = late != null && (sensible.test(late.packet()) || hasLongTag(sealed)) ? late : reading;
        }
        if (reading == null && codec.carriedCounter(sealed).isEmpty()) {
            boolean mistagged = key.unreadable
                    || codec.openUnchecked(sealed, key.key(), key.counter)
                            .filter(sensible)
                            .isPresent();
            reading = search(sealed, key, mistagged ? ordered : sensible.or(any -> hasLongTag(sealed)));
        }
        if (reading == null) {
            key.unreadable = true;
            return null;
        }
        spend(reading, findings);
        earlier.put(frame, reading.packet());
        return reading.packet();
    }

    private boolean hasLongTag(SealedPacket sealed) {
        return codec.dialect().checkSize(sealed.header().mode()) > 2;
    }

    private @Nullable Reading read(SealedPacket sealed, InstalledKey key, long kept) {
        long counter = codec.carriedCounter(sealed).orElse(kept);
        return codec.tryOpen(sealed, key.key(), counter)
                .map(packet -> new Reading(key, counter, packet))
                .orElse(null);
    }

    private @Nullable Reading search(SealedPacket sealed, InstalledKey key, Predicate<Packet> expected) {
        long next = key.counter;
        return Stream.of(
                        LongStream.rangeClosed(next + 1, next + AHEAD),
                        LongStream.range(Math.max(0, next - BACK), next),
                        LongStream.range(0, AHEAD),
                        LongStream.range(key.skippedFrom, key.skippedFrom + AHEAD),
                        LongStream.of(key.former == null ? 0 : key.former.counter))
                .flatMap(LongStream::boxed)
                .distinct()
                .map(counter -> read(sealed, key, counter))
                .filter(reading -> reading != null && expected.test(reading.packet()))
                .findFirst()
                .orElse(null);
    }

    private void spend(Reading reading, Findings findings) {
        InstalledKey key = reading.key();
        Mode mode = reading.packet().header().mode();
        boolean chaCha = mode.family() == Mode.Family.CHACHA;
        boolean empty = reading.packet().payload().isEmpty();
        long end = reading.counter() + codec.counterStep(reading.packet());
        if (!empty && (key.cipher == null || key.cipher == mode.family())) {
            boolean fresh = true;
            for (long block = reading.counter(); block < end; block++) {
                fresh &= key.used.add(block);
            }
            for (String requirement :
                    chaCha ? List.of(RuleIds.SECRECY, RuleIds.COUNTER_MOVES) : List.of(RuleIds.SECRECY)) {
                judge(fresh, requirement, "fresh keystream for every byte", reading, findings);
            }
        }
        // Between packets with data, the ledger of the keystream covers this.
        if (chaCha && key.cipher != Mode.Family.AES) {
            boolean fresh = empty ? key.usedForTag.add(reading.counter()) : !key.usedForTag.remove(reading.counter());
            judge(fresh, RuleIds.ONE_TIME_KEY, "a Poly1305 key of its own for each packet", reading, findings);
        }
        key.counter = Math.max(key.counter, end);
        keys.shownInUse(key);
        key.useWith(mode);
    }

    private static void judge(boolean fresh, String requirement, String expected, Reading reading, Findings findings) {
        if (fresh) {
            findings.held(requirement);
        } else {
            findings.broken(requirement, expected, "a second packet with its key's counter at " + reading.counter());
        }
    }
}
