package dev.meshcert.amp.steps;

import static dev.meshcert.amp.wire.MessageType.DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM_ACK;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;

import dev.meshcert.amp.contract.Recommendation;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.bench.Session;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Output;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Finds the recommendations that a device does not follow even in the plainest case. What it finds replaces whatever
 * was declared, so no MUST can be declared away.
 */
final class OmissionProbe {
    private final Session session;
    private final Peers peers;
    private final Expectations expectations;
    private final DeviceStarter starter;
    private final AcquisitionSteps acquisition;
    private final TopologySteps topology;
    private final Set<Recommendation> omitted = EnumSet.noneOf(Recommendation.class);

    OmissionProbe(Session session) {
        this.session = session;
        peers = new Peers(session);
        PeerReplies replies = new PeerReplies(peers);
        expectations = new Expectations(peers);
        starter = new DeviceStarter(peers, replies, expectations);
        acquisition = new AcquisitionSteps(peers, starter, replies, expectations);
        topology = new TopologySteps(peers, starter, expectations);
    }

    void run() {
        try {
            // Without the agent, a frame may merely have been lost.
            if (session.profile().can(Controls.CONFIGURE)) {
                tryAll();
            }
        } finally {
            if (!omitted.equals(Recommendation.parse(session.profile().value(Terms.OMITS)))) {
                session.findings().corrected(Terms.OMITS, Recommendation.format(omitted));
            }
        }
    }

    private void tryAll() {
        topology.neighbours(List.of("A", "B"));
        topology.newcomers(List.of("C", "D"));
        Peer parent = peers.peer("A");
        acquisition.joined(parent);
        for (MessageType type : MessageType.values()) {
            if (type.isForwardable()) {
                note(
                        Recommendation.valueOf(type.name()),
                        !linksTaken(type, "A", type + " to \"B\"").isEmpty()
                                || !linksTaken(type, "B", type + " from \"X\" to \"A\" with hop count 2")
                                        .isEmpty()
                                || !linksTaken(type, "A", type + " from \"Y\" to \"Z\" with hop count 2")
                                        .isEmpty());
            }
        }
        if (session.profile().has(Terms.ROUTING) && !omitted.contains(Recommendation.DATAGRAM)) {
            new RoutingSteps(peers, expectations).learnt(peers.address("\"W\""), 3, peers.peer("B"));
            note(
                    Recommendation.ROUTES,
                    linksTaken(DATAGRAM, "A", "DATAGRAM to \"W\"").size() <= 1
                            || linksTaken(DATAGRAM, "A", "DATAGRAM to \"B\"").size() <= 1);
        }
        boolean first = isOffered("C");
        boolean second = isOffered("D");
        note(Recommendation.OFFERS, first || second);
        if (first) {
            note(Recommendation.SECOND_OFFERS, second);
            note(
                    Recommendation.ASSIGNMENTS,
                    !linksTaken(POOL_ASSIGNED, "C", "POOL_ACCEPTED").isEmpty());
        }
        peers.send(parent, new PoolList(POOL_REVOKED, parent.address(), peers.device, parent.gave.pools()));
        if (!asks()) {
            // A node that goes on with its revoked address breaks a MUST, and has no reason to ask.
            if (!linksTaken(DATAGRAM_ACK, "B", "ACKNOWLEDGED_DATAGRAM").isEmpty()) {
                return;
            }
            omitted.add(Recommendation.REJOINING);
            session.factoryReset();
            starter.powerOn();
        }
        expectations.settle();
        peers.stimulus(session.mark());
        note(Recommendation.REQUESTS, asks());
    }

    private void note(Recommendation recommendation, boolean followed) {
        if (!followed) {
            omitted.add(recommendation);
        }
    }

    private Set<Integer> linksTaken(MessageType type, String sender, String message) {
        Peer peer = peers.peer(sender);
        peers.send(peer, new MessageClauses(peers, message).build(peer.address()));
        expectations.settle();
        // A malformed frame of the type counts too: that is a breach, and no omission.
        return session.since(peers.mark()).stream()
                .filter(expectations.framesOfType(type))
                .map(output -> ((Output.Transmission) output).frame().link())
                .collect(Collectors.toSet());
    }

    private boolean isOffered(String newcomer) {
        return !linksTaken(POOL_ADVERTISEMENT, newcomer, "HELLO from \"::\" to \"::\"")
                        .isEmpty()
                && peers.heard.since(peers.mark()).stream()
                        .noneMatch(heard -> heard.isOn(peers.peer(newcomer))
                                && heard.message().is(POOL_ADVERTISEMENT)
                                && heard.message().pools().isEmpty());
    }

    private boolean asks() {
        return expectations
                .find(
                        2 * starter.roundTime(),
                        peers.heard.where(heard -> heard.message().isRequest()))
                .isPresent();
    }
}
