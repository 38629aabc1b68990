package dev.meshcert.mle.wire;

/** An unsigned 32-bit frame counter. */
public record FrameCounter(long value) {
    public static final int SIZE = 4;
    public static final long MAX = 0xffff_ffffL;

    public FrameCounter {
        if (value < 0 || value > MAX) {
            throw new IllegalArgumentException("a frame counter is from 0 to " + MAX);
        }
    }

    public boolean isAbove(FrameCounter other) {
        return value > other.value;
    }

    @Override
    public String toString() {
        return Long.toString(value);
    }
}
