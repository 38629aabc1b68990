package dev.meshcert.mle.stack;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.LinkQuality;
import org.jspecify.annotations.Nullable;

/** What a node knows of one neighbour: the two states of section 3, and the incoming counter of section 8. */
public final class Neighbour {
    private final Ipv6Address address;
    private final DeliveryRatio delivery = new DeliveryRatio();
    private @Nullable FrameCounter lastCounter;
    private boolean receiveState;
    private boolean transmitState;
    private long lastHeard;
    private long timeout;

    Neighbour(Ipv6Address address, long timeout) {
        this.address = address;
        this.timeout = timeout;
    }

    @Nullable
    FrameCounter lastCounter() {
        return lastCounter;
    }

    void count(FrameCounter counter) {
        if (lastCounter != null) {
            delivery.arrived(counter.value() - lastCounter.value());
        }
        lastCounter = counter;
    }

    void heardAt(long time) {
        lastHeard = time;
    }

    boolean isSilentAt(long time) {
        return time - lastHeard > timeout;
    }

    boolean receiveState() {
        return receiveState;
    }

    boolean transmitState() {
        return transmitState;
    }

    void accept(long timeoutMillis) {
        receiveState = true;
        expectWithin(timeoutMillis);
    }

    void expectWithin(long timeoutMillis) {
        timeout = timeoutMillis;
    }

    void setTransmitState(boolean state) {
        transmitState = state;
    }

    /** The counter stays, or the neighbour's old messages could be replayed. */
    void discardLink() {
        receiveState = false;
        transmitState = false;
    }

    LinkQuality.Entry report() {
        return new LinkQuality.Entry(
                receiveState, transmitState, transmitState, delivery.idr(), LinkQuality.addressOf(address.eui64()));
    }
}
