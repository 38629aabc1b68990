package dev.meshcert.mle.stack;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The requests that await an answer: their challenges (section 6.4) and retransmissions (section 7). */
public class Requests {
    private final Node node;
    private final Outbox outbox;
    private final RandomChoices choices;
    private final Map<Ipv6Address, Open> byDestination = new HashMap<>();

    public Requests(Node node, Outbox outbox, RandomChoices choices) {
        this.node = node;
        this.outbox = outbox;
        this.choices = choices;
    }

    /** Sends a request with a Challenge, in place of any that is open to the same destination. */
    void open(Ipv6Address destination, Message request) {
        Open open = new Open(destination, request);
        byDestination.put(destination, open);
        open.transmit();
    }

    /** Whether an accept answers a challenge that went to its sender or to a group. If so, that request is met. */
    public boolean settle(Datagram accept) {
        Bytes response = accept.message().find(Tlv.RESPONSE).orElse(Bytes.EMPTY);
        for (Open open : byDestination.values()) {
            boolean addressed = open.destination.isMulticast() || open.destination.equals(accept.source());
            if (addressed && open.challenges.stream().anyMatch(challenge -> matches(challenge, response))) {
                // A request to a group stays open until its timeout, for the other neighbours' answers.
                open.answered = true;
                close(accept.source());
                return true;
            }
        }
        return false;
    }

    /** Section 6.4: even a retransmission owes nothing to the request's earlier challenges. */
    protected Bytes nextChallenge(List<Bytes> earlier) {
        return choices.challenge(node.network().challengeLength());
    }

    protected boolean matches(Bytes challenge, Bytes response) {
        return challenge.equals(response);
    }

    protected void close(Ipv6Address destination) {
        byDestination.remove(destination);
    }

    protected long retransmissionLimit() {
        return node.has(Names.RETRANSMISSION) ? node.value(Names.MRC) : 0;
    }

    private final class Open {
        private final Ipv6Address destination;
        private final Message request;
        private final List<Bytes> challenges = new ArrayList<>();
        private boolean answered;

        Open(Ipv6Address destination, Message request) {
            this.destination = destination;
            this.request = request;
        }

        void transmit() {
            Bytes challenge = nextChallenge(challenges);
            challenges.add(challenge);
            outbox.send(destination, request.with(new Tlv(Tlv.CHALLENGE, challenge)));
            long nominal = node.timer(destination.isMulticast() ? Names.MRT : Names.URT);
            node.timers().after(choices.retransmissionTimeout(nominal), this::timeOut);
        }

        private void timeOut() {
            if (answered || challenges.size() > retransmissionLimit()) {
                byDestination.remove(destination, this);
            } else if (equals(byDestination.get(destination))) {
                transmit();
            }
        }
    }
}
