package dev.meshcert.capture;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.capture.net.Datagram;
import dev.meshcert.device.Envelope;
import dev.meshcert.protocol.Overheard;
import java.util.HashSet;
import java.util.OptionalInt;
import java.util.Set;

/** Decides which UDP datagrams are the protocol's. */
final class Flows {
    private static final int FIRST_USER_PORT = 1024;
    private static final int MAX_FLOWS = 50_000;

    /** SSDP, mDNS, LLMNR and CoAP, which are common in captures and could pass for a short message. */
    private static final Set<Integer> OTHER_SERVICES = Set.of(1900, 5353, 5355, 5683, 5684);

    private record Flow(Ipv6Address source, int sourcePort, Ipv6Address destination, int destinationPort) {}

    private final Set<Integer> givenPorts;
    private final Set<Flow> recognised = new HashSet<>();

    Flows(Set<Integer> givenPorts) {
        this.givenPorts = givenPorts;
    }

    /** Whether the user has said where the protocol runs, so that nothing rests on a guess. */
    boolean areGiven() {
        return !givenPorts.isEmpty();
    }

    /** Whether a datagram is worth reading at all. */
    boolean mayCarry(Datagram datagram, OptionalInt ownPort) {
        if (ownPort.isPresent()) {
            return !datagram.isIpv4();
        }
        Envelope envelope = datagram.envelope();
        return areGiven()
                ? givenPorts.contains(envelope.sourcePort()) || givenPorts.contains(envelope.destinationPort())
                : !isOtherService(envelope.sourcePort()) && !isOtherService(envelope.destinationPort());
    }

    /** A protocol without a port is taken to fill a flow from the first datagram that decodes. */
    boolean carries(Envelope envelope, OptionalInt ownPort, Overheard heard) {
        int from = envelope.sourcePort();
        int to = envelope.destinationPort();
        if (ownPort.isPresent()) {
            int own = ownPort.getAsInt();
            // Any client may draw the protocol's port for itself.
            return heard.authentic()
                    || (from == own && (to == own || !isOtherService(to)))
                    || (to == own && !isOtherService(from));
        }
        if (areGiven()) {
            return true;
        }
        Flow flow = new Flow(envelope.source(), from, envelope.destination(), to);
        if (heard.clarity().isMessage() && recognised.size() < MAX_FLOWS) {
            recognised.add(flow);
        }
        return heard.clarity().isMessage()
                || recognised.contains(flow)
                || recognised.contains(new Flow(envelope.destination(), to, envelope.source(), from));
    }

    private static boolean isOtherService(int port) {
        return port < FIRST_USER_PORT || OTHER_SERVICES.contains(port);
    }
}
