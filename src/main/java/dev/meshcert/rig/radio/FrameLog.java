package dev.meshcert.rig.radio;

import dev.meshcert.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;

/** Keeps the frames of the present scenario for the run's capture. */
public final class FrameLog {
    /** Bounds a command that never takes them. */
    private static final int MOST_FRAMES = 100_000;

    /** The keys are those that the suite made up for the link layer. */
    public record Traffic(List<AirFrame> frames, List<Bytes> keys) {}

    private final List<AirFrame> frames = new ArrayList<>();
    private final List<Bytes> keys = new ArrayList<>();
    private int resets;

    synchronized void reset() {
        resets++;
    }

    synchronized void add(long time, boolean fromSuite, Bytes frame) {
        if (frames.size() < MOST_FRAMES) {
            frames.add(new AirFrame(resets, time, fromSuite, frame));
        }
    }

    synchronized void addKey(Bytes key) {
        if (keys.size() < MOST_FRAMES && !keys.contains(key)) {
            keys.add(key);
        }
    }

    /** Hands over all since the last call. */
    public synchronized Traffic take() {
        Traffic traffic = new Traffic(List.copyOf(frames), List.copyOf(keys));
        frames.clear();
        keys.clear();
        resets = 0;
        return traffic;
    }
}
