package dev.meshcert.capture.select;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.capture.decode.Datagram;
import dev.meshcert.device.Envelope;
import dev.meshcert.protocol.Overheard;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Decides which UDP datagrams are the protocol's. */
public final class UdpFlowClassifier {
    private static final int FIRST_USER_PORT = 1024;
    private static final int MAX_FLOWS = 50_000;

    /** SSDP, mDNS, LLMNR and CoAP, which are common in captures and could pass for a short message. */
    private static final Set<Integer> OTHER_SERVICES = Set.of(1900, 5353, 5355, 5683, 5684);

    /** So many messages in a row are no chance, whatever the flow held before. */
    private static final int CONVINCING_RUN = 3;

    private record Flow(Ipv6Address source, int sourcePort, Ipv6Address destination, int destinationPort) {}

    /** What both directions of a flow have held so far. */
    private static final class History {
        int others;
        int run;
        boolean recognised;
    }

    private final Set<Integer> givenPorts;
    private final Map<Flow, History> histories = new LinkedHashMap<>(16, 0.75f, true);
    private long recognitions;

    public UdpFlowClassifier(Set<Integer> givenPorts) {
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

    /** A protocol without a port is taken to fill a flow once a message there is unlikely to be chance. */
    boolean carries(Envelope envelope, FrameSource source, Overheard heard) {
        OptionalInt ownPort = source.port();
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
        History history = historyOf(envelope);
        if (history == null) {
            if (histories.size() == MAX_FLOWS) {
                histories.remove(histories.keySet().iterator().next());
            }
            history = new History();
            histories.put(new Flow(envelope.source(), from, envelope.destination(), to), history);
        }
        if (history.recognised) {
            return true;
        }
        if (heard.clarity().isMessage()) {
            history.recognised =
                    ++history.run > history.others || !source.eavesdropper().mayBeChance(heard);
            recognitions += history.recognised ? 1 : 0;
        } else {
            history.run = 0;
            history.others = Math.min(history.others + 1, CONVINCING_RUN - 1);
        }
        return history.recognised;
    }

    /** Whether the flow of an earlier datagram has turned out to be the protocol's. */
    boolean isRecognised(Envelope envelope) {
        History history = historyOf(envelope);
        return history != null && history.recognised;
    }

    /** Changes whenever another flow is recognised. */
    long recognitions() {
        return recognitions;
    }

    private @Nullable History historyOf(Envelope envelope) {
        int from = envelope.sourcePort();
        int to = envelope.destinationPort();
        History forth = histories.get(new Flow(envelope.source(), from, envelope.destination(), to));
        return forth != null ? forth : histories.get(new Flow(envelope.destination(), to, envelope.source(), from));
    }

    private static boolean isOtherService(int port) {
        return port < FIRST_USER_PORT || OTHER_SERVICES.contains(port);
    }
}
