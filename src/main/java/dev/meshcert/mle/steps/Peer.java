package dev.meshcert.mle.steps;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Tlv;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A neighbour that the suite plays. */
public final class Peer {
    private final String name;
    private final Ipv6Address address;
    private final Bytes shortAddress;

    /** Its last flawless message of each command type. */
    private final Map<Integer, SentMessage> lastSent = new HashMap<>();

    private long lastCounter = -1;
    private long highestCounter = -1;
    private long lastSpoke = -1;
    private long longestSilence;
    private long lastTimeout;
    private boolean silent;
    private boolean retired;

    Peer(String name, Ipv6Address address, Bytes shortAddress) {
        this.name = name;
        this.address = address;
        this.shortAddress = shortAddress;
    }

    String name() {
        return name;
    }

    Ipv6Address address() {
        return address;
    }

    Bytes shortAddress() {
        return shortAddress;
    }

    List<Bytes> linkLayerAddresses() {
        return List.of(LinkQuality.addressOf(address.eui64()), shortAddress);
    }

    /** Whether a datagram to this destination reaches it, whatever the prefix. */
    boolean isAddressedBy(Ipv6Address destination) {
        return !destination.isMulticast() && destination.interfaceId() == address.interfaceId();
    }

    void sent(SentMessage message, boolean forged) {
        AuxHeader header = message.datagram().header();
        long counter = header == null ? -1 : header.counter().value();
        highestCounter = Math.max(highestCounter, forged ? -1 : counter);
        retired = false;
        if (message.flawless()) {
            longestSilence = longestSilence(message.mark().time());
            lastSpoke = message.mark().time();
            lastCounter = counter;
            message.datagram()
                    .message()
                    .find(Tlv.TIMEOUT)
                    .ifPresent(value -> lastTimeout = 1000 * new Tlv(Tlv.TIMEOUT, value).number());
            lastSent.put(message.datagram().message().command(), message);
        }
    }

    Optional<SentMessage> last(Command command) {
        return Optional.ofNullable(lastSent.get(command.code()));
    }

    /** The counter of its last flawless message, or -1. */
    long lastCounter() {
        return lastCounter;
    }

    /** The highest counter of any message that it has really secured, or -1. */
    long highestCounter() {
        return highestCounter;
    }

    /** When it last sent a flawless message, or -1. */
    long lastSpoke() {
        return lastSpoke;
    }

    /** The last Timeout that it gave, in milliseconds; 0 without one. */
    long lastTimeout() {
        return lastTimeout;
    }

    long longestSilence(long now) {
        return lastSpoke < 0 ? 0 : Math.max(longestSilence, now - lastSpoke);
    }

    /** Whether it should speak now and then during a long wait. */
    boolean keepsInTouch() {
        return lastSpoke >= 0 && !silent && !retired;
    }

    void setSilent(boolean wanted) {
        silent = wanted;
    }

    void retire() {
        retired = true;
    }

    boolean isRetired() {
        return retired;
    }
}
