package dev.meshcert.umesh.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import java.util.ArrayDeque;
import java.util.Deque;

/** The latest addresses that a device was given and that need a second header byte. */
final class LongAddresses {
    private static final int LONGEST_SHORT = 16;
    private static final int REMEMBERED = 8;

    private final Deque<Bytes> latest = new ArrayDeque<>();

    void add(Bytes address) {
        if (address.length() > LONGEST_SHORT) {
            latest.addLast(address);
        }
        if (latest.size() > REMEMBERED) {
            latest.removeFirst();
        }
    }

    /** Whether a message holds one of them under a wrong length, so that what follows it cannot be told apart. */
    boolean areMisframedIn(Dissection dissection) {
        Packet packet = dissection.packet();
        if (packet == null || (dissection.message() instanceof Request request && latest.contains(request.address()))) {
            return false;
        }
        return latest.stream().anyMatch(address -> packet.payload().indexOf(address) >= 0);
    }
}
