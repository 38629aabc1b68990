package dev.meshcert.mle.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Tlv;
import org.jspecify.annotations.Nullable;

/** What several groups of rules need to know of the device as a whole. */
final class DeviceState {
    /** From here on a device may have reserved its last counters, and fall silent. */
    private static final long NEARLY_EXHAUSTED = 0xf000_0000L;

    /** Frames that follow each other as closely as this may have waited for each other. */
    private static final long LONGEST_AIRTIME = 100;

    private final Declarations declared;
    private final NeighbourTable neighbours;
    private Ipv6Address address;
    private AesCcmKey key;
    private @Nullable AesCcmKey nextKey;
    private @Nullable Bytes shortAddress;
    private long readyAt;
    private long highestCounter = -1;
    private boolean dropsLinksAtWill;
    private boolean answersReplays;
    private long busySince = Declarations.NEVER;
    private long lastSentAt = Declarations.NEVER;

    DeviceState(Declarations declared, Ipv6Address address, AesCcmKey key) {
        this.declared = declared;
        this.address = address;
        this.key = key;
        neighbours = new NeighbourTable(declared);
    }

    void started(long time, Ipv6Address newAddress, AesCcmKey newKey) {
        address = newAddress;
        shortAddress = null;
        useKey(newKey, time);
        nextKey = null;
        readyAt = time + declared.startup;
        neighbours.mayAllBeDropped(readyAt + declared.lag);
    }

    void stopped() {
        readyAt = Long.MAX_VALUE;
    }

    void keepsKey() {
        nextKey = null;
    }

    /** The device may take a while to change, so it is unknown which key it has until it sends under the new one. */
    void toldToUseKey(AesCcmKey told, long time) {
        nextKey = told;
        neighbours.mayAllBeDropped(time + declared.lag);
    }

    private void useKey(AesCcmKey used, long time) {
        if (!used.equals(key)) {
            key = used;
            neighbours.mayAllBeDropped(time + declared.lag);
        }
    }

    void sent(long time, Datagram datagram, @Nullable AesCcmKey under) {
        busySince = time - lastSentAt <= LONGEST_AIRTIME ? busySince : time;
        lastSentAt = time;
        if (under != null && under.equals(nextKey)) {
            useKey(under, time);
            nextKey = null;
        }
        AuxHeader header = datagram.header();
        if (header != null && key.equals(under)) {
            counterMovedTo(header.counter().value());
        }
        for (Tlv tlv : datagram.message().tlvs()) {
            if (tlv.isShortAddress()) {
                shortAddress = tlv.value();
            }
        }
    }

    void counterMovedTo(long counter) {
        highestCounter = Math.max(highestCounter, counter);
    }

    long highestCounter() {
        return highestCounter;
    }

    /** How long the frame that was sent last may have waited behind others, within the declared response time. */
    long backlog() {
        long waited = lastSentAt - busySince;
        return waited == 0 ? 0 : Math.min(declared.lag, waited + LONGEST_AIRTIME);
    }

    boolean isStarting(long time) {
        return time < readyAt;
    }

    boolean isReady(long time) {
        return time >= readyAt && highestCounter < NEARLY_EXHAUSTED;
    }

    boolean isKeyInUse(AesCcmKey candidate) {
        return nextKey == null && candidate.equals(key);
    }

    AesCcmKey key() {
        return nextKey == null ? key : nextKey;
    }

    Ipv6Address address() {
        return address;
    }

    @Nullable
    Bytes shortAddress() {
        return shortAddress;
    }

    NeighbourTable neighbours() {
        return neighbours;
    }

    /** It has dropped a link with no cause that could be seen, as section 3 lets it. */
    void droppedLinkAtWill() {
        dropsLinksAtWill = true;
    }

    boolean dropsLinksAtWill() {
        return dropsLinksAtWill;
    }

    void answeredReplay() {
        answersReplays = true;
    }

    boolean answersReplays() {
        return answersReplays;
    }
}
