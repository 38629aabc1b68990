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
import java.util.OptionalLong;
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

    /**
     * Null if no key opens it.
     *
     * @param expected whether the data makes sense: among many counters, a short tag fits one by chance
     */
    @Nullable
    Packet open(Bytes frame, SealedPacket sealed, Predicate<Packet> expected, Findings findings) {
        InstalledKey key = keys.find(KeySlot.outgoing(sealed.header().dtid()));
        Packet repeated = earlier.get(frame);
        if (key == null || repeated != null) {
            return repeated;
        }
        OptionalLong carried = codec.carriedCounter(sealed);
        Packet packet = openAt(sealed, key, carried.orElse(key.counter), any -> true, findings);
        InstalledKey former = key.former;
        if (packet == null && former != null) {
            packet = openAt(sealed, former, carried.orElse(former.counter), expected, findings);
        }
        if (packet == null && carried.isEmpty()) {
            packet = search(sealed, key, expected, findings);
        }
        if (packet != null) {
            earlier.put(frame, packet);
        }
        return packet;
    }

    private @Nullable Packet search(
            SealedPacket sealed, InstalledKey key, Predicate<Packet> expected, Findings findings) {
        long next = key.counter;
        long before = key.former == null ? 0 : key.former.counter;
        return Stream.of(
                        LongStream.rangeClosed(next + 1, next + AHEAD),
                        LongStream.range(Math.max(0, next - BACK), next),
                        LongStream.range(0, AHEAD),
                        LongStream.of(before))
                .flatMap(LongStream::boxed)
                .filter(counter -> codec.tryOpen(sealed, key.key(), counter)
                        .filter(expected)
                        .isPresent())
                .findFirst()
                .map(counter -> openAt(sealed, key, counter, any -> true, findings))
                .orElse(null);
    }

    private @Nullable Packet openAt(
            SealedPacket sealed, InstalledKey key, long counter, Predicate<Packet> expected, Findings findings) {
        Packet packet =
                codec.tryOpen(sealed, key.key(), counter).filter(expected).orElse(null);
        if (packet == null) {
            return null;
        }
        Mode mode = packet.header().mode();
        int step = codec.counterStep(packet);
        if (!packet.payload().isEmpty() && (key.cipher == null || key.cipher == mode.family())) {
            spend(key, Math.toIntExact(counter), step, mode, findings);
        }
        if (mode.family() == Mode.Family.CHACHA && key.cipher != Mode.Family.AES) {
            spendOnTag(key, Math.toIntExact(counter), packet.payload().isEmpty(), findings);
        }
        key.counter = Math.max(key.counter, counter + step);
        keys.shownInUse(key);
        key.useWith(mode);
        return packet;
    }

    private static void spend(InstalledKey key, int counter, int step, Mode mode, Findings findings) {
        int reused = key.used.nextSetBit(counter);
        List<String> requirements =
                mode.family() == Mode.Family.CHACHA ? List.of(Ids.COUNTER_MOVES, Ids.SECRECY) : List.of(Ids.SECRECY);
        for (String requirement : requirements) {
            if (reused >= 0 && reused < counter + step) {
                findings.broken(
                        requirement,
                        "fresh keystream for every byte",
                        "a second packet with its key's counter at " + reused);
            } else {
                findings.held(requirement);
            }
        }
        key.used.set(counter, counter + step);
    }

    /** Between packets with data, the ledger of the keystream covers this. */
    private static void spendOnTag(InstalledKey key, int counter, boolean empty, Findings findings) {
        if (key.usedForTag.get(counter)) {
            findings.broken(
                    Ids.ONE_TIME_KEY,
                    "a Poly1305 key of its own for each packet",
                    "a second packet with its key's counter at " + counter);
        } else {
            findings.held(Ids.ONE_TIME_KEY);
        }
        key.usedForTag.set(counter, empty);
    }
}
