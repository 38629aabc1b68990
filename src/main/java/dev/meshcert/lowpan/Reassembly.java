package dev.meshcert.lowpan;

import dev.meshcert.bytes.Bytes;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Joins the fragments of 6LoWPAN, IPv6 and IPv4, for a bounded number of datagrams at a time. */
public final class Reassembly {
    /** The total length, in a fragment that does not tell it. */
    public static final int UNKNOWN = -1;

    private static final int MAX_DATAGRAMS = 256;
    private static final long TIMEOUT_MICROS = 60_000_000;

    /** What the fragments of one datagram share. */
    public record Key(Object source, Object destination, long tag) {}

    /** Hears what becomes of frames, by their numbers. */
    public interface Listener {
        /** A fragment of a datagram that is whole already. */
        default void copy(long frame) {}

        /** From now on, one frame's fate is another's. */
        default void merge(long frame, long into) {}

        /** The first frame of a datagram that is given up. */
        default void incomplete(long frame) {}
    }

    private final Map<Key, Parts> datagrams = new LinkedHashMap<>();
    private final Listener listener;

    public Reassembly(Listener listener) {
        this.listener = listener;
    }

    /** The datagram, if this fragment is the one that makes it whole. */
    public @Nullable Bytes add(Key key, long frame, long micros, int offset, Bytes fragment, int total) {
        Parts parts = datagrams.get(key);
        if (parts == null
                || Math.abs(micros - parts.micros) > TIMEOUT_MICROS
                || parts.contradicts(offset, fragment, total)) {
            drop(key);
            if (datagrams.size() == MAX_DATAGRAMS) {
                drop(datagrams.keySet().iterator().next());
            }
            parts = new Parts(frame, micros);
            datagrams.put(key, parts);
        }
        // A whole datagram stays, so that a late retransmission of its fragments does not begin another.
        if (parts.isWhole()) {
            listener.copy(frame);
            return null;
        }
        parts.add(offset, fragment, total);
        if (parts.isWhole()) {
            listener.merge(parts.firstFrame, frame);
            return Bytes.copyOf(parts.content, 0, parts.total);
        }
        listener.merge(frame, parts.firstFrame);
        return null;
    }

    /** Reports those that still wait. */
    public void finish() {
        while (!datagrams.isEmpty()) {
            drop(datagrams.keySet().iterator().next());
        }
    }

    private void drop(Key key) {
        Parts parts = datagrams.remove(key);
        if (parts != null && !parts.isWhole()) {
            listener.incomplete(parts.firstFrame);
        }
    }

    private static final class Parts {
        private final long firstFrame;
        private final long micros;
        private final BitSet present = new BitSet();
        private byte[] content = new byte[0];
        private int total = UNKNOWN;

        Parts(long firstFrame, long micros) {
            this.firstFrame = firstFrame;
            this.micros = micros;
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
