package dev.meshcert.mle.stack;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.LinkQuality;
import org.jspecify.annotations.Nullable;

/** What a node knows of one neighbour: the two states of section 3, and the incoming counter of section 8. */
public final class Neighbour {
    private final Node node;
    private final Bytes address;
    private final DeliveryRatio delivery = new DeliveryRatio();
    private @Nullable FrameCounter lastCounter;
    private boolean receiveState;
    private boolean transmitState;
    private long lastHeard;
    private long timeout;

    Neighbour(Node node, Ipv6Address address) {
        this.node = node;
        this.address = LinkQuality.addressOf(address.eui64());
        timeout = node.timer(Names.LINK_TIMEOUT);
    }

    public @Nullable FrameCounter lastCounter() {
        return lastCounter;
    }

    void count(FrameCounter counter) {
        if (lastCounter != null) {
            delivery.arrived(counter.value() - lastCounter.value());
        }
        lastCounter = counter;
    }

    void heard() {
        if (isSilent()) {
            discardLink();
        }
        lastHeard = node.now();
    }

    /** Sections 3 and 6.3: a link ends when its neighbour has been silent for longer than its timeout. */
    boolean isSilent() {
        return node.now() - lastHeard > timeout;
    }

    boolean receiveState() {
        return receiveState && !isSilent();
    }

    boolean transmitState() {
        return transmitState && !isSilent();
    }

    void accept(long timeoutMillis) {
        receiveState = true;
        expectWithin(timeoutMillis);
    }

    void expectWithin(long timeoutMillis) {
        timeout = timeoutMillis;
    }

    public void setTransmitState(boolean state) {
        transmitState = state;
    }

    /** The counter stays, or the neighbour's old messages could be replayed. */
    void discardLink() {
        receiveState = false;
        transmitState = false;
    }

    LinkQuality.Entry report() {
        return new LinkQuality.Entry(receiveState(), transmitState(), transmitState(), delivery.idr(), address);
    }
}
