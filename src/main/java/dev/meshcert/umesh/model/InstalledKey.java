package dev.meshcert.umesh.model;

import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.Mode;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One key that the rig has given the device, and where its counter stands. */
public final class InstalledKey {
    private final Key key;

    final boolean incoming;

    long counter;

    /** False once the device may have dropped the key, or its counter may be elsewhere. */
    boolean inStep = true;

    /** An advisory requirement that would explain the next loss, until a packet shows that all is well. */
    @Nullable
    String doubt;

    /** Counts the packets and the doubts, so that a late reaction clears no later doubt. */
    int serial;

    int doubtSerial;

    /** How many keys may have been pushed out when this one was last known to be held. */
    long heldSince;

    /** The size of the data in the last packet, which decides how far the counter moved; -1 before the first. */
    int lastSize = -1;

    Mode.@Nullable Family cipher;

    /** The key that it replaced, under which packets may still be on their way out. */
    @Nullable
    InstalledKey former;

    /** Where its counter stood before the rig set it, for packets that were sealed by then. */
    long skippedFrom;

    /** The device has sent a packet under it that could not be opened, so its tags or its counter are not the suite's. */
    boolean unreadable;

    /** For an outgoing key, the counter values whose keystream has been used. */
    final Set<Long> used = new HashSet<>();

    /** Those at which a packet without data has taken a Poly1305 key, though no keystream. */
    final Set<Long> usedForTag = new HashSet<>();

    InstalledKey(Key key, boolean incoming) {
        this.key = key;
        this.incoming = incoming;
    }

    public Key key() {
        return key;
    }

    /** The lowest value that no packet has used. */
    public long counter() {
        return counter;
    }

    /** Whether a neighbour can go on using it, or needs a new one to be understood for sure. */
    public boolean isInStep() {
        return inStep;
    }

    void skipTo(long value) {
        skippedFrom = counter;
        counter = Math.max(counter, value);
    }

    void doubt(String requirement) {
        doubt = requirement;
        doubtSerial = ++serial;
    }

    void unsettle() {
        inStep = false;
        serial++;
    }

    /** The rig uses a key with one cipher, so what a device does with a second is open. */
    void useWith(Mode mode) {
        if (cipher != null && cipher != mode.family()) {
            unsettle();
        }
        cipher = mode.family();
    }

    /** The packet with this serial number has shown that the device held the key, with the right counter. */
    void shownRight(int packet, long evictions) {
        heldSince = Math.max(heldSince, evictions);
        inStep |= packet == serial;
        doubt = packet >= doubtSerial ? null : doubt;
    }
}
