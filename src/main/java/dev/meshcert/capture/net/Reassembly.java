package dev.meshcert.capture.net;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.capture.file.Packet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Joins the fragments of 6LoWPAN, IPv6 and IPv4, for a bounded number of datagrams at a time. */
final class Reassembly {
    /** The total length, in a fragment that does not tell it. */
    static final int UNKNOWN = -1;

    private static final int MAX_DATAGRAMS = 256;
    private static final long TIMEOUT_MICROS = 60_000_000;

    /** What the fragments of one datagram share. */
    record Key(Object source, Object destination, long tag) {}

    private final Map<Key, Parts> datagrams = new LinkedHashMap<>();
    private final Omissions omissions;

    Reassembly(Omissions omissions) {
        this.omissions = omissions;
    }

    /** The datagram, if this fragment is the one that makes it whole. */
    @Nullable
    Bytes add(Key key, Packet packet, int offset, Bytes fragment, int total) {
        Parts parts = datagrams.get(key);
        if (parts == null
                || Math.abs(packet.micros() - parts.micros) > TIMEOUT_MICROS
                || parts.contradicts(offset, fragment, total)) {
            drop(key);
            if (datagrams.size() == MAX_DATAGRAMS) {
                drop(datagrams.keySet().iterator().next());
            }
            parts = new Parts(packet);
            datagrams.put(key, parts);
        }
        // A whole datagram stays, so that a late retransmission of its fragments does not begin another.
        if (parts.isWhole()) {
            omissions.add(Omission.COPY, packet.number());
            return null;
        }
        parts.add(offset, fragment, total);
        return parts.isWhole() ? Bytes.copyOf(parts.content, 0, parts.total) : null;
    }

    /** Reports those that still wait. */
    void finish() {
        while (!datagrams.isEmpty()) {
            drop(datagrams.keySet().iterator().next());
        }
    }

    private void drop(Key key) {
        Parts parts = datagrams.remove(key);
        if (parts != null && !parts.isWhole()) {
            omissions.add(Omission.FRAGMENTS, parts.firstFrame);
        }
    }

    private static final class Parts {
        private final long firstFrame;
        private final long micros;
        private final BitSet present = new BitSet();
        private byte[] content = new byte[0];
        private int total = UNKNOWN;

        Parts(Packet first) {
            firstFrame = first.number();
            micros = first.micros();
        }

        boolean contradicts(int offset, Bytes fragment, int claimedTotal) {
            for (int i = 0; i < fragment.length(); i++) {
                if (present.get(offset + i) && content[offset + i] != (byte) fragment.at(i)) {
                    return true;
                }
            }
            return total != UNKNOWN && claimedTotal != UNKNOWN && total != claimedTotal;
        }

        void add(int offset, Bytes fragment, int claimedTotal) {
            int end = offset + fragment.length();
            if (end > content.length) {
                content = Arrays.copyOf(content, end);
            }
            System.arraycopy(fragment.toArray(), 0, content, offset, fragment.length());
            present.set(offset, end);
            total = Math.max(total, claimedTotal);
        }

        boolean isWhole() {
            return total != UNKNOWN && present.nextClearBit(0) >= total;
        }
    }
}
