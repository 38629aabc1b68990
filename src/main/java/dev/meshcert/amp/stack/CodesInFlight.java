package dev.meshcert.amp.stack;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.device.RefusedException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;

/** The identification codes that await a DATAGRAM_ACK: up to 65,536 for each destination (section 2.5). */
final class CodesInFlight {
    private static final int CODES = 1 << 16;
    private static final int MAX_DESTINATIONS = 256;

    private final Map<Address, BitSet> byDestination = new HashMap<>();
    private int next;

    /** Codes go round, so that a late copy of an old acknowledgement is unlikely to meet a new datagram. */
    int take(Address destination) {
        if (byDestination.size() == MAX_DESTINATIONS
                && !byDestination.containsKey(destination)
                && !byDestination.values().removeIf(BitSet::isEmpty)) {
            throw new RefusedException(MAX_DESTINATIONS + " destinations owe acknowledgements already");
        }
        BitSet used = byDestination.computeIfAbsent(destination, key -> new BitSet());
        int code = used.nextClearBit(next);
        if (code == CODES) {
            code = used.nextClearBit(0);
        }
        if (code == CODES) {
            throw new RefusedException("every identification code is in flight to " + destination);
        }
        used.set(code);
        next = code + 1;
        return code;
    }

    /** Returns whether the code was in flight. */
    boolean free(Address destination, int code) {
        BitSet used = byDestination.get(destination);
        if (used == null || !used.get(code)) {
            return false;
        }
        used.clear(code);
        return true;
    }
}
