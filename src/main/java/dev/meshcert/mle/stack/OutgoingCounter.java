package dev.meshcert.mle.stack;

import dev.meshcert.mle.wire.FrameCounter;
import java.util.Map;
import java.util.Optional;

/**
 * The outgoing MLE frame counter (section 4). It is part of the CCM nonce, so no value may serve twice. To spare the
 * flash, storage holds a limit that is ahead of the counter, and a restart goes on from that limit.
 */
public class OutgoingCounter {
    private static final String STORED_LIMIT = "mle.counter-limit";
    private static final int RESERVED_AT_ONCE = 64;

    private final Map<String, String> storage;
    private long next;
    private long limit;

    public OutgoingCounter(Map<String, String> storage) {
        this.storage = storage;
        next = Long.parseLong(storage.getOrDefault(STORED_LIMIT, "0"));
    }

    /** Empty once the counter has run out: only a new key would make sending safe again. */
    public Optional<FrameCounter> take() {
        if (next >= FrameCounter.MAX) {
            return Optional.empty();
        }
        if (next >= limit) {
            limit = next + RESERVED_AT_ONCE;
            storage.put(STORED_LIMIT, Long.toString(limit));
        }
        return Optional.of(new FrameCounter(next++));
    }

    public void advanceTo(FrameCounter counter) {
        next = Math.max(next, counter.value());
    }
}
