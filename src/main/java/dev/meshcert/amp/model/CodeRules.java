package dev.meshcert.amp.model;

import static dev.meshcert.amp.wire.Address.UNSPECIFIED;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.model.RecentMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Section 2.5: the ledger of identification codes in flight. Only a DATAGRAM_ACK frees one. */
final class CodeRules {
    private static final int MOST_CODES = 1 << 16;

    private record Transaction(Address destination, int code) {}

    private final NodeState node;

    /** Each with the address that it was sent from. The oldest comes first. */
    private final Map<Transaction, Address> inFlight = new LinkedHashMap<>();

    /** The acknowledgements that came lately, and whether the device has reported each. */
    private final RecentMap<Transaction, Acknowledgement> acknowledgements = new RecentMap<>(256);

    /** For each destination, how many datagrams have been given a code that the model has not seen. */
    private final Map<Address, Integer> unseen = new HashMap<>();

    private boolean lostTrack;

    private static final class Acknowledgement {
        long time;
        boolean mayBeReported;
        boolean reported;
    }

    CodeRules(NodeState node) {
        this.node = node;
    }

    /** The codes in flight to a destination, the oldest first. */
    List<Integer> inFlightTo(Address destination) {
        return inFlight.keySet().stream()
                .filter(transaction -> transaction.destination().equals(destination))
                .map(Transaction::code)
                .toList();
    }

    List<Address> destinations() {
        return inFlight.keySet().stream().map(Transaction::destination).toList();
    }

    void loseTrack() {
        lostTrack = true;
    }

    void handed(Address destination) {
        unseen.merge(destination, 1, Integer::sum);
        lostTrack |= unseen.size() > MOST_CODES;
    }

    /** @param first false for a further copy of a datagram, which has the same code by right */
    void sent(Forwardable datagram, boolean first, long handedAt, OutputReport judgement) {
        Transaction transaction = new Transaction(datagram.destination(), datagram.code());
        if (!first) {
            return;
        }
        unseen.computeIfPresent(datagram.destination(), (key, count) -> count == 1 ? null : count - 1);
        Address earlier = inFlight.remove(transaction);
        judgement.require(
                earlier == null || !earlier.equals(datagram.source()) || !isBinding(earlier, datagram.destination()),
                "AMP-2.5-2",
                "a code that is not in flight");
        Acknowledgement early = acknowledgements.get(transaction);
        // An acknowledgement that came before the datagram was seen may have freed its code already.
        boolean mayBeFree = early != null && early.time >= handedAt - node.clock.reaction && !early.reported;
        if (mayBeFree || inFlight.size() == MOST_CODES) {
            unseen.merge(datagram.destination(), 1, Integer::sum);
        } else {
            inFlight.put(transaction, datagram.source());
        }
    }

    /** A transaction ends with either of its addresses. */
    private boolean isBinding(Address source, Address destination) {
        return node.own.isCertain() && source.equals(node.own.value()) && !node.pools.wasRevoked(destination);
    }

    /** The node's codes may start anew with its next address, even if that is the same. */
    void addressLost() {
        inFlight.replaceAll((transaction, source) -> UNSPECIFIED);
    }

    void acknowledged(RoutedMessage transit, boolean taken, ForwardingRules forwarding) {
        Transaction transaction = new Transaction(transit.message.source(), transit.message.code());
        Address source = inFlight.remove(transaction);
        Acknowledgement earlier = acknowledgements.get(transaction);
        Acknowledgement ack = new Acknowledgement();
        ack.time = node.clock.now;
        ack.mayBeReported = source != null
                || unseen.containsKey(transaction.destination())
                || (earlier != null && earlier.mayBeReported && !earlier.reported);
        acknowledgements.renew(transaction, ack);
        if (source != null && taken && !lostTrack && isBinding(source, transaction.destination())) {
            boolean atLimit = transit.message.hopCount() == transit.message.hopLimit();
            String rule = transit.chargedTo(node.unlessGivenUp(atLimit ? "AMP-3.1-d2" : "AMP-3.4.3-d1"));
            forwarding.later(findings -> {
                if (!transit.ambiguous) {
                    OutputReport.of(findings, transit)
                            .require(ack.reported, rule, () -> "the event 'acked' for " + transit);
                }
            });
        }
    }

    void reported(Address destination, int code, OutputReport judgement) {
        Acknowledgement ack = acknowledgements.get(new Transaction(destination, code));
        if (!lostTrack) {
            judgement.require(
                    ack != null
                            && (ack.mayBeReported || unseen.containsKey(destination))
                            && (!ack.reported || unseen.containsKey(destination)),
                    "AMP-2.5-d3",
                    "the event 'acked' only for an acknowledgement that matches a datagram in flight");
        }
        if (ack != null) {
            ack.reported = true;
        }
    }
}
