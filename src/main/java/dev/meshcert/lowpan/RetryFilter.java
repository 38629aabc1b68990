package dev.meshcert.lowpan;

import dev.meshcert.bytes.Bytes;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Tells a MAC's retry from a new frame: it has the same bytes, sequence number included, and comes soon after. From a
 * MAC that is seen to number its frames, the very next one may come at any time, since a host can stall.
 */
public final class RetryFilter {
    /** Well under the time after which a protocol would send a message again. */
    private static final long WINDOW_MILLIS = 500;

    private static final int SEQUENCE_AT = 2;
    private static final int REMEMBERED = 32;

    private record Heard(long millis, int times) {}

    private final Map<Bytes, Heard> recent = new LinkedHashMap<>();
    private Bytes latest = Bytes.EMPTY;
    private boolean numbered;

    /** How often this frame has come before. */
    public int earlierCopies(Bytes frame, long millis) {
        Heard last = recent.remove(frame);
        boolean next = frame.equals(latest);
        int earlier =
                last != null && ((next && numbered) || millis - last.millis() <= WINDOW_MILLIS) ? last.times() : 0;
        if (!next) {
            numbered = Math.min(frame.length(), latest.length()) > SEQUENCE_AT
                    && frame.at(SEQUENCE_AT) != latest.at(SEQUENCE_AT);
            latest = frame;
        }
        if (recent.size() == REMEMBERED) {
            recent.remove(recent.keySet().iterator().next());
        }
        recent.put(frame, new Heard(millis, earlier + 1));
        return earlier;
    }
}
