package dev.meshcert.lowpan;

import dev.meshcert.bytes.Bytes;
import java.util.LinkedHashMap;
import java.util.Map;

/** Tells a MAC's retry from a new frame: it has the same bytes, sequence number included, and comes soon after. */
public final class RetryFilter {
    /** Well under the time after which a protocol would send a message again. */
    private static final long WINDOW_MILLIS = 500;

    private static final int REMEMBERED = 32;

    private record Heard(long millis, int times) {}

    private final Map<Bytes, Heard> recent = new LinkedHashMap<>();

    /** How often this frame has come before. */
    public int earlierCopies(Bytes frame, long millis) {
        Heard last = recent.remove(frame);
        int earlier = last == null || millis - last.millis() > WINDOW_MILLIS ? 0 : last.times();
        if (recent.size() == REMEMBERED) {
            recent.remove(recent.keySet().iterator().next());
        }
        recent.put(frame, new Heard(millis, earlier + 1));
        return earlier;
    }
}
