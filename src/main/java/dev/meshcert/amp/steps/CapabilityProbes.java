package dev.meshcert.amp.steps;

import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.HELLO;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Message.Signal;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.bench.Session;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.protocol.CapabilityProbe;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Provokes each optional feature, so that it is tested even if the device does not declare it. */
public final class CapabilityProbes {
    private static final int MOST_LINKS = 8;
    private static final Pool POOL = new Pool(Address.parse("1::1"), 1000);
    private static final Message REQUEST = new Signal(HELLO, UNSPECIFIED, UNSPECIFIED);

    private final Session session;
    private final Peers peers;
    private final Expectations expectations;
    private final DeviceStarter starter;
    private final AcquisitionSteps acquisition;
    private final TopologySteps topology;

    private CapabilityProbes(Session session) {
        this.session = session;
        peers = new Peers(session);
        PeerReplies replies = new PeerReplies(peers);
        expectations = new Expectations(peers);
        starter = new DeviceStarter(peers, replies, expectations);
        acquisition = new AcquisitionSteps(peers, starter, replies, expectations);
        topology = new TopologySteps(peers, starter, expectations);
    }

    public static List<CapabilityProbe> all() {
        return List.of(
                probe(CapabilityProbes::routing, Terms.ROUTING),
                probe(CapabilityProbes::donating, Terms.REBALANCING),
                probe(CapabilityProbes::runningShort, Terms.REBALANCING),
                probe(CapabilityProbes::temporaryAddress, Terms.TEMPORARY_ADDRESS),
                probe(CapabilityProbes::softGateway, Terms.SOFT_GATEWAY),
                probe(CapabilityProbes::gateway, Terms.GATEWAY),
                probe(CapabilityProbes::manyPools),
                probe(CapabilityProbes::manyLinks),
                new CapabilityProbe(Set.of(), session -> new OmissionProbe(session).run()));
    }

    private static CapabilityProbe probe(Consumer<CapabilityProbes> stimulus, String... capabilities) {
        return new CapabilityProbe(Set.of(capabilities), session -> stimulus.accept(new CapabilityProbes(session)));
    }

    private void join(List<Pool> pools, String... neighbours) {
        topology.neighbours(List.of(neighbours));
        acquisition.joinedWith(peers.peer("A"), pools);
    }

    private void send(String peer, String message) {
        peers.send(
                peers.peer(peer),
                new MessageClauses(peers, message).build(peers.peer(peer).address()));
    }

    private void actIfAble(String action, Fields fields) {
        try {
            if (session.profile().can(action)) {
                peers.stimulus(session.act(action, fields));
            }
        } catch (RefusedException e) {
            // The device's other behaviour may still show the feature.
        }
        expectations.settle();
    }

    private void sendTo(Address destination) {
        actIfAble(Agent.SEND, Fields.of(Agent.DESTINATION, destination.hex()).with(Agent.DATA, "00"));
    }

    /** A datagram for a node far away takes the one link on which that node was heard, or a discovery starts. */
    private void routing() {
        join(List.of(POOL), "A", "B", "C");
        Address far = peers.address("\"X\"");
        new RoutingSteps(peers, expectations).learnt(far, 3, peers.peer("B"));
        send("A", "DATAGRAM to \"Y\"");
        Set<Integer> flood = copies();
        send("A", "DATAGRAM to \"X\"");
        if (flood.size() > 1 && copies().equals(Set.of(peers.peer("B").link))) {
            session.findings().used(Terms.ROUTING);
        }
        sendTo(peers.address("\"Z\""));
    }

    private Set<Integer> copies() {
        return expectations.settle().stream()
                .filter(heard -> heard.message().is(DATAGRAM))
                .map(HeardMessage::link)
                .collect(Collectors.toSet());
    }

    private void donating() {
        join(List.of(POOL), "A", "B");
        peers.peer("B").capacity = 0;
        actIfAble(Agent.REBALANCE, Fields.NONE);
        send("B", "BIN_CAPACITY_REQUEST");
        expectations.settle();
    }

    private void runningShort() {
        topology.newcomers(List.of("C"));
        join(List.of(new Pool(POOL.start(), 1)), "A");
        peers.send(peers.peer("C"), REQUEST);
        expectations.settle();
        send("A", "POOL_ADVERTISEMENT with 2::+1000");
        session.waitFor(peers.timer(Terms.OFFER_WAIT) + 2 * peers.reply());
    }

    private void temporaryAddress() {
        topology.neighbours(List.of("A"));
        starter.startIfStopped();
        for (int round = 0; round < (session.profile().hasSteppedClock() ? 16 : 2); round++) {
            session.waitFor(starter.roundTime());
            send("A", "HELLO to \"::\"");
        }
        sendTo(peers.peer("A").address());
        boolean wrote = peers.heard.all().stream()
                .anyMatch(heard -> !heard.message().source().isUnspecified());
        if (wrote) {
            session.findings().used(Terms.TEMPORARY_ADDRESS);
        }
    }

    /** The agent takes the option, and the node keeps addressing off that link but greets the other side. */
    private void gateway() {
        topology.gateway(List.of("G"));
        join(List.of(POOL), "A");
        Peer far = peers.peer("G");
        topology.announce(far);
        List<HeardMessage> across =
                peers.heard.all().stream().filter(heard -> heard.isOn(far)).toList();
        boolean spared = across.stream().noneMatch(heard -> heard.message().isRequest());
        boolean greeted =
                across.stream().anyMatch(heard -> heard.message().source().isAssignable());
        if (spared && greeted) {
            session.findings().used(Terms.GATEWAY);
        }
    }

    /** A second node joins when the first has an address already, and both then answer. */
    private void softGateway() {
        topology.softGateway();
        topology.secondNodesNeighbours(List.of("B"));
        Peer second = peers.peer("B");
        join(List.of(POOL), "A");
        second.offer = List.of(new Pool(Address.parse("2::1"), 100));
        acquisition.joins(second);
        acquisition.reaches(second, second.offer.get(0).start());
        acquisition.reaches(peers.peer("A"), POOL.start());
        session.findings().used(Terms.SOFT_GATEWAY);
        // These nodes know what a gateway is, so an agent that takes the option has gateway links too.
        topology.gateway(List.of("G"));
        session.findings().used(Terms.GATEWAY);
    }

    /** A node that shares out as many pools as a message can list has taken them all. */
    private void manyPools() {
        if (session.profile().number(Terms.POOLS) < PoolList.MAX_POOLS) {
            topology.newcomers(List.of("B"));
            join(PoolNotation.parse("1::1+1001, 61 singles from 2::", session), "A");
            peers.send(peers.peer("B"), REQUEST);
            if (expectations.settle().stream()
                    .anyMatch(heard -> heard.message().pools().size() == PoolList.MAX_POOLS)) {
                session.findings().corrected(Terms.POOLS, PoolList.MAX_POOLS);
            }
        }
    }

    /** Each further link counts if the device speaks on it. An agent that lacks the link refuses it. */
    private void manyLinks() {
        long declared = session.profile().number(Terms.LINKS);
        if (declared >= MOST_LINKS || !session.profile().can(Controls.LINK)) {
            return;
        }
        join(List.of(POOL), "A", "B", "C", "D");
        int proven = peers.all().size();
        try {
            while (proven < MOST_LINKS && answersOnNewLink(String.valueOf((char) ('A' + proven)))) {
                proven++;
            }
        } catch (RefusedException | UnsupportedException e) {
            // It has no more.
        }
        if (proven > declared) {
            session.findings().corrected(Terms.LINKS, proven);
        }
    }

    private boolean answersOnNewLink(String name) {
        topology.newcomers(List.of(name));
        Peer peer = peers.peer(name);
        peers.send(peer, REQUEST);
        return expectations.settle().stream().anyMatch(heard -> AllocationSteps.isOffer(peer, heard));
    }
}
