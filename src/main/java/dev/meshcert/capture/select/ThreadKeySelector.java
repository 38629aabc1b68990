package dev.meshcert.capture.select;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Frame;
import dev.meshcert.lowpan.ThreadKeys;
import dev.meshcert.protocol.Overheard;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Picks the MLE key of a Thread network for each message, by the key sequence that its header names. */
final class ThreadKeySelector {
    private static final int MAX_PROVEN = 1024;
    private static final int MAX_UNPROVEN = 16;

    private final ThreadKeys keys;
    private final Function<Bytes, FrameSource> withKey;

    /** Counters are compared within one source, so other networks' sequences must not push these out. */
    private final Map<Integer, FrameSource> proven = new LinkedHashMap<>(16, 0.75f, true);

    private final Map<Integer, FrameSource> unproven = new HashMap<>();

    ThreadKeySelector(ThreadKeys keys, Function<Bytes, FrameSource> withKey) {
        this.keys = keys;
        this.withKey = withKey;
    }

    /** Null if no key of the network can be the frame's. */
    @Nullable
    FrameSource of(Frame frame) {
        for (int sequence : keys.sequences(ThreadKeys.identifierInMle(frame.data()))) {
            FrameSource source = proven.containsKey(sequence) ? proven.get(sequence) : prove(sequence, frame);
            if (source != null) {
                keys.inUse(sequence);
                return source;
            }
        }
        return null;
    }

    private @Nullable FrameSource prove(int sequence, Frame frame) {
        if (unproven.size() == MAX_UNPROVEN) {
            unproven.clear();
        }
        Bytes key = keys.mleKey(sequence);
        FrameSource source = unproven.computeIfAbsent(sequence, unused -> withKey.apply(key));
        Overheard heard = source.eavesdropper().read(frame);
        if (!heard.authentic() || !heard.key().equals(key)) {
            return null;
        }
        if (proven.size() == MAX_PROVEN) {
            proven.remove(proven.keySet().iterator().next());
        }
        proven.put(sequence, source);
        return source;
    }
}
