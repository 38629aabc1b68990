package dev.meshcert.lowpan;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.macs.HMac;
import org.bouncycastle.crypto.params.KeyParameter;

/** The keys that Thread derives from a network key: one for MLE and one for the link layer, in each key sequence. */
public final class ThreadKeys {
    /** Announcements go under this public key and this address, whoever sends them. */
    public static final Bytes WELL_KNOWN_KEY = Bytes.fromHex("78581686fdb4580fb092546aecbd1566");

    public static final long WELL_KNOWN_EUI64 = 0x3506_feb8_23d4_8712L;

    /** The key identifier of frames under the well-known key. */
    public static final Bytes WELL_KNOWN_IDENTIFIER = Bytes.of(0xff, 0xff, 0xff, 0xff, 0xff);

    private static final int INDEXES = 128;
    private static final int MAX_REMEMBERED = 1024;

    private final HMac hmac = new HMac(new SHA256Digest());
    private final Map<Integer, Bytes> hashes = new HashMap<>();
    private int latest;

    public ThreadKeys(Bytes networkKey) {
        hmac.init(new KeyParameter(networkKey.toArray()));
    }

    public Bytes mleKey(int sequence) {
        return hash(sequence).slice(0, FrameCipher.KEY_LENGTH);
    }

    public Bytes linkKey(int sequence) {
        return hash(sequence).from(FrameCipher.KEY_LENGTH);
    }

    /** The key identifier of a secured MLE message; empty if it has none. */
    public static Bytes identifierInMle(Bytes message) {
        int start = 6;
        int end = message.length() < start || message.at(0) != 0
                ? Integer.MAX_VALUE
                : start + LinkKey.IDENTIFIER_LENGTHS.get(message.at(1) >> 3 & 3);
        return end > message.length() ? Bytes.EMPTY : message.slice(start, end);
    }

    /** Notes a sequence that a MIC has shown to be in use. */
    public void inUse(int sequence) {
        latest = sequence;
    }

    /**
     * The sequences that a key identifier may stand for, the likeliest first. A key source is the whole sequence. An
     * index alone is its low 7 bits plus 1, so the rest is taken from the latest one in use.
     */
    public List<Integer> sequences(Bytes identifier) {
        if (identifier.length() == Integer.BYTES + 1) {
            return List.of(identifier.at(0) << 24 | identifier.at(1) << 16 | identifier.at(2) << 8 | identifier.at(3));
        }
        List<Integer> sequences = new ArrayList<>();
        if (identifier.length() == 1) {
            int low = Math.floorMod(identifier.at(0) - 1, INDEXES);
            int nearest = latest + Math.floorMod(low - latest + INDEXES / 2, INDEXES) - INDEXES / 2;
            sequences.add(nearest);
            if (nearest != low) {
                sequences.add(low);
            }
        }
        return sequences;
    }

    private Bytes hash(int sequence) {
        if (hashes.size() == MAX_REMEMBERED) {
            hashes.clear();
        }
        return hashes.computeIfAbsent(sequence, unused -> {
            byte[] input = new ByteWriter()
                    .bigEndian(Integer.BYTES, sequence)
                    .bytes(Bytes.copyOf("Thread".getBytes(US_ASCII)))
                    .toBytes()
                    .toArray();
            byte[] output = new byte[hmac.getMacSize()];
            hmac.update(input, 0, input.length);
            hmac.doFinal(output, 0);
            return Bytes.copyOf(output);
        });
    }
}
