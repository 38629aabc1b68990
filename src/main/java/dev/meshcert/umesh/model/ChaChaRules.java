package dev.meshcert.umesh.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.protocol.Findings;
import dev.meshcert.umesh.wire.ChaChaPoly;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.SealedPacket;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.LongStream;

/**
 * "ChaCha20 + Poly1305": what is wrong with a packet whose tag is not the suite's. What the tag covers is left open, so it
 * is blamed only for its size, or if another piece of keystream explains it.
 */
final class ChaChaRules {
    /** After so many tags that nothing explains, the device covers other bytes. */
    private static final int MOST_TRIED = 8;

    private final PacketCodec codec;

    /** A tag of two bytes fits by chance too often, so it takes two alike. */
    private final Set<String> suspected = new HashSet<>();

    private int tried;

    ChaChaRules(PacketCodec codec) {
        this.codec = codec;
    }

    /** The counter at which the packet begins with this data's ciphertext. */
    OptionalLong findStart(SealedPacket sealed, Bytes data, InstalledKey key) {
        return LongStream.range(
                        Math.max(0, key.counter - UmeshModel.WIDEST_WINDOW), key.counter + UmeshModel.WIDEST_WINDOW)
                .filter(counter ->
                        sealed.body().indexOf(codec.encrypt(sealed.header().mode(), data, key.key(), counter)) == 0)
                .findFirst();
    }

    /** For a packet with so much data, encrypted from that counter. Tells whether a rule accounts for its tag. */
    boolean judgeTag(SealedPacket sealed, int size, Key key, long start, Findings findings) {
        Mode mode = sealed.header().mode();
        if (sealed.body().length() != size + mode.checkSize()) {
            findings.broken(
                    RuleIds.CHECK_OF_MODE,
                    mode.checkSize() + " bytes of tag in mode " + mode,
                    sealed.body().length() - size + " bytes after the ciphertext");
            return true;
        }
        Optional<String> source = ++tried > MOST_TRIED
                ? Optional.empty()
                : explain(sealed, sealed.body().slice(0, size), key, start);
        source.filter(how -> !suspected.add(how) || mode.checkSize() > 2)
                .ifPresent(how -> findings.broken(
                        RuleIds.POLY1305_KEY,
                        "a Poly1305 key from the first half of the packet's first block, with counter 2 at 0",
                        "one from " + how));
        if (source.isEmpty()) {
            findings.held(RuleIds.POLY1305_KEY);
        }
        tried -= source.isPresent() ? 1 : 0;
        return source.isPresent();
    }

    private Optional<String> explain(SealedPacket sealed, Bytes ciphertext, Key key, long start) {
        Bytes covered = sealed.head().concat(ciphertext);
        Bytes tag = sealed.body().from(ciphertext.length());
        long end = start + codec.counterStep(new Packet(sealed.header(), ciphertext));
        for (long counter1 : new LinkedHashSet<>(List.of(start, 0L, end, end - 1, start + 1, Math.max(0, start - 1)))) {
            for (int counter2 = 0; counter2 <= 2; counter2++) {
                for (int half = 0; half <= 1; half++) {
                    if (ChaChaPoly.tagUnder(key, counter1, counter2, half, covered)
                            .slice(0, tag.length())
                            .equals(tag)) {
                        String block = counter1 == start
                                ? "the packet's first block"
                                : counter1 == 0 ? "block 0" : "another block";
                        return Optional.of("the " + (half == 0 ? "first" : "second") + " half of " + block
                                        + ", with counter 2 at " + counter2)
                                .filter(how -> !ChaChaPoly.tagUnder(key, start, 0, 0, covered)
                                        .slice(0, tag.length())
                                        .equals(tag));
                    }
                }
            }
        }
        return Optional.empty();
    }
}
