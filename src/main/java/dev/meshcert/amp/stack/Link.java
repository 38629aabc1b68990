package dev.meshcert.amp.stack;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.device.Input;

/** A link that is up, and what is known of the neighbour at its other end. */
final class Link {
    private final int number;
    private final boolean gateway;
    private final int minFrame;
    private Address peer = Address.UNSPECIFIED;
    private boolean open;

    Link(Input.Link raised, boolean knowsGateways) {
        number = raised.link();
        gateway = knowsGateways && raised.options().flag(Agent.GATEWAY);
        minFrame = raised.options().has(Agent.MIN_FRAME)
                ? raised.options().integer(Agent.MIN_FRAME, 0, Agent.MAX_MIN_FRAME)
                : 0;
        open = !gateway;
    }

    int number() {
        return number;
    }

    boolean isGateway() {
        return gateway;
    }

    int minFrame() {
        return minFrame;
    }

    /** Unspecified while the neighbour has no address, or has not told it. */
    Address peer() {
        return peer;
    }

    /** A gateway carries traffic only after its handshake (section 2.6), and no link does after a GOODBYE. */
    boolean isOpen() {
        return open;
    }

    void meet(Address neighbour) {
        peer = neighbour;
        open = true;
    }

    void forgetPeer() {
        peer = Address.UNSPECIFIED;
    }

    void close() {
        forgetPeer();
        open = false;
    }
}
