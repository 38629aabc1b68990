package dev.meshcert.interop.medium;

import dev.meshcert.device.Fields;
import java.util.random.RandomGenerator;

/** One direction of a link. It keeps its frames in order, and has a random source of its own. */
public final class OneWayLink {
    private final Station from;
    private final Station to;
    private final long shortestDelay;
    private final RandomGenerator random;
    private long delay;
    private double lossRate;
    private double lossOwed;
    private double nextLoss;
    private long lastArrival;

    /** The link's number at each end. */
    final int near;

    final int far;
    Fields options = Fields.NONE;
    boolean cut;

    /** Counts the times that the link went down, each of which loses the frames in flight. */
    int outages;

    OneWayLink(Station from, int near, Station to, int far, long shortestDelay, RandomGenerator random) {
        this.from = from;
        this.near = near;
        this.to = to;
        this.far = far;
        this.shortestDelay = shortestDelay;
        this.random = random;
        this.delay = random.nextLong(shortestDelay, 2 * shortestDelay);
        this.nextLoss = random.nextDouble();
    }

    public Station from() {
        return from;
    }

    public Station to() {
        return to;
    }

    /** The other direction of the same link. */
    public OneWayLink back() {
        return to.wires.get(far);
    }

    public long delay() {
        return delay;
    }

    public void setDelay(long millis) {
        if (millis < shortestDelay) {
            throw new IllegalArgumentException("a link takes at least " + shortestDelay + " ms");
        }
        delay = millis;
    }

    /** The share of frames that are lost, from 0 to 1. */
    public double lossRate() {
        return lossRate;
    }

    public void setLossRate(double rate) {
        if (rate < 0 || rate > 1) {
            throw new IllegalArgumentException("a link loses from 0% to 100% of its frames");
        }
        lossRate = rate;
    }

    /** The options with which the sender's end of the link is raised. */
    public void setOptions(Fields replacement) {
        options = replacement;
    }

    /** Whether it is whole, and both ends run. */
    public boolean isUp() {
        return !cut && from.running && to.running;
    }

    /** One frame at a random place in each run of 1/rate is lost, so that even a short scenario sees the true rate. */
    boolean losesNextFrame() {
        lossOwed += lossRate;
        if (lossOwed <= nextLoss) {
            return false;
        }
        lossOwed--;
        nextLoss = random.nextDouble();
        return true;
    }

    long arrivalOfFrameSentAt(long time) {
        lastArrival = Math.max(lastArrival, time + delay);
        return lastArrival;
    }
}
