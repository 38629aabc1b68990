package dev.meshcert.amp.faults;

import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM_ACK;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.wire.Message.Forwardable;

/** Faults in data and routing messages (sections 3.4.1 to 3.5.2). */
final class DataMessageFaults {
    private DataMessageFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("AMP-3.4.1-d1");
        faults.add("drops-empty-datagrams", "It drops a datagram without data.")
                .ignores(in -> in.is(DATAGRAM) && in.payload().isEmpty());

        faults.breaking("AMP-3.4.2-d1");
        faults.add("length-before-code", "It puts the length before the code.")
                .garbles(
                        out -> out.is(ACKNOWLEDGED_DATAGRAM),
                        bytes -> bytes.slice(0, 19)
                                .concat(bytes.slice(21, 23))
                                .concat(bytes.slice(19, 21))
                                .concat(bytes.from(23)));

        faults.breaking("AMP-3.4.3-d1");
        faults.add("little-endian-code", "It acknowledges with the bytes of the code swapped.")
                .reversesBytes(out -> out.is(DATAGRAM_ACK), 19, 21);

        faults.breaking("AMP-3.5.1-d1");
        faults.add("short-route-discovery", "Its ROUTE_DISCOVERY lacks the last byte.")
                .cutsShort(ROUTE_DISCOVERY);

        faults.breaking("AMP-3.5.2-1");
        faults.add("reply-limit-is-distance", "Its reply's hop limit is one above the discovery's hop count.")
                .rewrites(out -> out.isOwn(ROUTE_REPLY), out -> out.withLimit(Math.min(255, out.hopLimit() + 1)));
        faults.add("reply-limit-from-table", "Its reply's hop limit is the count that it had stored for the seeker.")
                .rewrites(
                        out -> out.isOwn(ROUTE_REPLY),
                        out -> out.heard(DATAGRAM)
                                .filter(datagram -> datagram.source().equals(out.destination()))
                                .map(datagram -> out.withLimit(((Forwardable) datagram).hopCount()))
                                .orElse(out.message()));

        faults.breaking("AMP-3.5.2-d1");
        faults.add("short-route-reply", "Its ROUTE_REPLY lacks the last byte.").cutsShort(ROUTE_REPLY);
    }
}
