package dev.meshcert.umesh.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.protocol.Findings;
import dev.meshcert.umesh.wire.ChaChaPoly;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.SealedPacket;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;

/**
 * "ChaCha20 + Poly1305": which keystream gives the key of the tag. What the tag covers is left open, so a tag that is
 * not the suite's is blamed only if another piece of keystream explains it.
 */
final class Poly1305KeyRule {
    /** After so many tags that nothing explains, the device covers other bytes. */
    private static final int MOST_TRIED = 8;

    private final PacketCodec codec;

    /** A tag of two bytes fits by chance too often, so it takes two alike. */
    private final Set<String> suspected = new HashSet<>();

    private int tried;

    Poly1305KeyRule(PacketCodec codec) {
        this.codec = codec;
    }

    /** For a packet with this data whose tag is not the suite's. */
    void judge(SealedPacket sealed, Bytes data, InstalledKey key, Findings findings) {
        Mode mode = sealed.header().mode();
        if (mode.family() != Mode.Family.CHACHA
                || codec.dialect() != Dialect.DRAFT
                || sealed.body().length() != data.length() + mode.checkSize()
                || ++tried > MOST_TRIED) {
            return;
        }
        Bytes ciphertext = sealed.body().slice(0, data.length());
        LongStream.range(key.counter, key.counter + UmeshModel.WIDEST_WINDOW)
                .filter(counter -> codec.encrypt(mode, data, key.key(), counter).equals(ciphertext))
                .findFirst()
                .ifPresent(start -> explain(sealed, ciphertext, key.key(), start)
                        .filter(how -> !suspected.add(how) || mode.checkSize() > 2)
                        .ifPresent(how -> findings.broken(
                                Ids.POLY1305_KEY,
                                "a Poly1305 key from the first half of the packet's first block, with counter 2 at 0",
                                "one from " + how)));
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
