package dev.meshcert.amp.model;

import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REPLY;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REQUEST;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.GOODBYE_ACK;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Input;
import dev.meshcert.device.Output;
import dev.meshcert.protocol.Findings;
import dev.meshcert.protocol.Profile;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One node since its start. It hands each input and output to the rules that it concerns. */
final class NodeModel {
    final NodeState node;
    private final Clock clock;
    private final boolean alone;
    private final NeighbourRules neighbours;
    private final AcquisitionRules acquisition;
    private final AllocationRules allocation;
    private final RebalancingRules rebalancing;
    private final RevocationRules revocation;
    private final ForwardingRules forwarding;
    private final DatagramRules datagrams;
    private final Runnable loseTrack;
    private @Nullable ShutdownRules shutdown;

    /** @param alone false in a soft gateway, where traffic also crosses an inner link that cannot be seen */
    NodeModel(Profile profile, Clock clock, CopyRules transits, boolean alone) {
        this.node = new NodeState(profile, clock);
        this.clock = clock;
        this.alone = alone;
        loseTrack = () -> node.lost = true;
        neighbours = new NeighbourRules(node);
        acquisition = new AcquisitionRules(node);
        allocation = new AllocationRules(node);
        rebalancing = new RebalancingRules(node);
        revocation = new RevocationRules(node, this::addressLost);
        forwarding = new ForwardingRules(node);
        datagrams = new DatagramRules(node, transits, forwarding, neighbours);
    }

    CodeRules codes() {
        return datagrams.codes();
    }

    boolean isRunning() {
        return !node.lost && shutdown == null;
    }

    /** Nothing from before a restart may be used after it (sections 2.3.3 and 2.4). */
    void follow(NodeModel beforeRestart) {
        node.pools.bar(beforeRestart.node.pools.held(), "AMP-2.3.3-d5");
        node.routes.follow(beforeRestart.node.routes);
    }

    void start(Collection<Input.Link> links, Optional<Pool> initial) {
        links.forEach(link -> raise(link, Clock.LONG_AGO));
        acquisition.start(initial);
    }

    private void addressLost() {
        acquisition.addressLost();
        rebalancing.addressLost();
        codes().addressLost();
    }

    private Neighbour raise(Input.Link change, long time) {
        Neighbour neighbour = new Neighbour(change.link(), AmpModel.isSet(change.options(), Agent.GATEWAY), time);
        Neighbour former = node.neighbours.put(change.link(), neighbour);
        neighbour.suspect = change.link() >= node.profile.number(Terms.LINKS)
                || (neighbour.gateway && !node.profile.has(Terms.GATEWAY));
        if (former != null) {
            neighbour.suspect |= former.suspect;
            if (!clock.isSettled(former.changedAt)) {
                // Frames of the link's last life may still be in the device's queue.
                neighbour.inheritAliases(former);
                suspect(neighbour);
                node.lost |= former.gateway != neighbour.gateway || !clock.isSettled(former.lastTime(POOL_ASSIGNED));
            }
        }
        return neighbour;
    }

    void link(Input.Link change) {
        Neighbour neighbour = node.neighbours.get(change.link());
        if (node.lost || change.up() == (neighbour != null && neighbour.up)) {
            return;
        }
        if (change.up()) {
            acquisition.linkUp(raise(change, clock.now));
        } else if (neighbour != null) {
            neighbour.up = false;
            node.upheavalAt = clock.now;
            node.routes.remove(destination -> true, link -> link == neighbour.link, List.of("AMP-2.4.3-4"), true);
            left(neighbour, RevocationRules.Cause.LINK_LOSS, true);
        }
    }

    private void left(Neighbour neighbour, RevocationRules.Cause cause, boolean certain) {
        if (shutdown != null) {
            shutdown.excuse(neighbour, true);
            return;
        }
        node.noteLeft(neighbour.address);
        node.waive(neighbour);
        node.forgetAddress(neighbour);
        revocation.neighbourLeft(neighbour, cause, certain);
        allocation.neighbourLost(neighbour);
        rebalancing.withdraw(neighbour, certain && !neighbour.up);
        acquisition.neighbourLost(neighbour);
    }

    /** The device may have stopped serving the link, as if it were down. */
    private void suspect(Neighbour neighbour) {
        neighbour.suspect = true;
        neighbour.suspectSince = clock.now;
        node.waive(neighbour);
        node.routes.doubt(destination -> true, link -> link == neighbour.link);
        AddressSet given = node.pools.assignedTo(neighbour.link);
        node.pools.noteRevoked(given);
        node.routes.doubt(given::contains, link -> true);
        allocation.neighbourLost(neighbour);
        acquisition.withdraw(neighbour, "");
        acquisition.disturbed();
        rebalancing.withdraw(neighbour, false);
        mayLoseGifts(neighbour);
    }

    /** The device may conclude that what came over the link is no longer valid. */
    private void mayLoseGifts(Neighbour neighbour) {
        AddressSet gifts = node.pools.receivedOver(neighbour.link);
        if (!gifts.isEmpty()) {
            node.pools.noteRevoked(gifts);
            node.doubtAddress();
            codes().addressLost();
        }
    }

    void act(Input.Action action) {
        if (!isRunning()) {
            return;
        }
        Fields fields = action.fields();
        switch (action.name()) {
            case Agent.SHUTDOWN -> shutdown = new ShutdownRules(node, alone);
            case Agent.REBALANCE -> allocation.stir();
            case Agent.SEND -> {
                if (alone) {
                    datagrams.handed(
                            Agent.address(fields, Agent.DESTINATION), fields.bytes(Agent.DATA), fields.flag(Agent.ACK));
                }
            }
            case Agent.BURST -> datagrams.burst(Agent.address(fields, Agent.DESTINATION));
            case Agent.LOCATE -> datagrams.locate(Agent.address(fields, Agent.DESTINATION));
            default -> node.lost = true;
        }
    }

    void received(RoutedMessage transit) {
        Neighbour sender = node.neighbours.get(transit.link);
        node.lost |= sender == null || !sender.up;
        if (sender == null || node.lost) {
            return;
        }
        Forwardable message = transit.message;
        // Section 5.2 lets a node cut off a neighbour that sends what has to be dropped.
        boolean offends = !transit.hasValidAddresses() || message.hopCount() > message.hopLimit();
        if (shutdown != null) {
            if (offends) {
                shutdown.excuse(sender, true);
            }
            return;
        }
        if (offends) {
            suspect(sender);
        }
        if (message.hopCount() == 0
                && message.source().isValid()
                && !(sender.known && message.source().equals(sender.address))) {
            node.meet(sender, message.source(), false, false);
        }
        if (!alone) {
            return;
        }
        boolean taken = forwarding.isTaken(transit, sender);
        boolean discovery = message.is(ROUTE_DISCOVERY);
        boolean mayBeDetour = discovery && node.routes.mayBeShorter(message.source(), message.distance());
        boolean isDetour = discovery && node.routes.isSurelyShorter(message.source(), message.distance());
        forwarding.learn(transit, taken);
        datagrams.endSearch(message.source());
        boolean forDevice = message.destination().equals(node.own.value())
                && message.destination().isValid();
        if (forDevice || node.own.mayBe(message.destination())) {
            datagrams.received(transit, taken && forDevice, mayBeDetour, isDetour);
        }
        if (!forDevice) {
            forwarding.received(transit, taken, mayBeDetour, isDetour);
        }
    }

    void received(int link, Message message, boolean padded) {
        Neighbour sender = node.neighbours.get(link);
        node.lost |= sender == null || !sender.up;
        if (sender == null || node.lost) {
            return;
        }
        NeighbourRules.Admission admission = neighbours.admit(sender, message);
        if (admission == NeighbourRules.Admission.DROPS) {
            if (message.source().isValid()) {
                node.routes.hear(message.source(), link, 1, false, RouteBeliefs.Teacher.OTHER, node.knownNeighbours());
            }
            if (message.source().equals(Address.INVALID)
                    || message.destination().equals(Address.INVALID)) {
                suspect(sender);
            }
            return;
        }
        if (shutdown != null) {
            shutdown.excuse(sender, !message.is(GOODBYE_ACK));
            return;
        }
        boolean taken = admission == NeighbourRules.Admission.TAKES;
        // That a receiver takes padding is only implied, so it is demanded only where its neglect is charged as such.
        boolean certain = taken && !padded;
        switch (message.type()) {
            case HELLO -> hello(sender, message, taken, padded);
            case GOODBYE -> goodbye(sender, message, taken, padded);
            case POOL_ACCEPTED -> allocation.accepted(sender, message, taken, padded);
            case POOL_ADVERTISEMENT, POOL_ASSIGNED -> offered(sender, message, certain);
            case POOL_REVOKED -> {
                acquisition.revoked(sender, AddressSet.of(message.pools()), certain);
                rebalancing.withdraw(sender, false);
                revocation.noticed(sender, message, certain);
            }
            case BIN_CAPACITY_REQUEST -> allocation.capacityRequested(sender, message, certain);
            case BIN_CAPACITY_REPLY -> allocation.stir();
            default -> {
                // A GOODBYE_ACK matters only during a shutdown.
            }
        }
        if (message.source().isValid() && !(sender.known && message.source().equals(sender.address))) {
            node.meet(sender, message.source(), false, false);
        }
        sender.note(new Neighbour.Arrival(message, clock.now, certain));
    }

    private void hello(Neighbour sender, Message hello, boolean taken, boolean padded) {
        if (hello.isRequest()) {
            if (sender.known || sender.hasAlias()) {
                node.forgetAddress(sender);
                node.waive(sender);
            }
            sender.asking = true;
            sender.hasAsked = true;
            acquisition.withdraw(sender, "");
            rebalancing.withdraw(sender, false);
            mayLoseGifts(sender);
            allocation.requested(sender, taken, padded);
        } else {
            if (sender.hasAlias() && !hello.source().equals(sender.address) && !sender.asking) {
                // Another node is at the far end, though the link never went down.
                suspect(sender);
            }
            neighbours.greeted(sender, hello, taken && !padded);
            allocation.greeted(sender, hello, taken && !padded);
        }
    }

    private void goodbye(Neighbour sender, Message goodbye, boolean taken, boolean padded) {
        boolean certain = taken && !padded;
        boolean owed = taken && !goodbye.destination().isUnspecified() && clock.isSettled(node.upheavalAt);
        sender.departed = true;
        sender.closed = certain && sender.gateway;
        left(sender, RevocationRules.Cause.FAREWELL, certain);
        if (owed) {
            node.courtesies.owe(
                    new NodeState.Duty(GOODBYE_ACK, sender.link),
                    clock.due(),
                    padded ? "AMP-3-d1" : "AMP-2.3.6-4",
                    () -> "a GOODBYE_ACK on " + sender);
        }
    }

    private void offered(Neighbour sender, Message message, boolean certain) {
        boolean inAcquisition = message.destination().isUnspecified();
        // A device may tell the two kinds apart by its own state instead of by the destination.
        node.lost |= !inAcquisition && !node.own.isCertain() && !message.pools().isEmpty();
        if (message.is(POOL_ADVERTISEMENT) && inAcquisition) {
            if (message.source().isValid()) {
                node.meet(sender, message.source(), certain && node.own.isNone(), false);
            }
            acquisition.advertised(sender, message, certain);
            rebalancing.withdraw(sender, false);
        } else if (message.is(POOL_ADVERTISEMENT)) {
            rebalancing.advertised(sender, message, certain);
            acquisition.withdraw(sender, "");
        } else if (inAcquisition) {
            node.lost |= rebalancing.hasOffered(sender) && !node.own.isNone();
            acquisition.assigned(sender, message, certain);
        } else {
            rebalancing.assigned(sender, message, certain);
            allocation.stir();
        }
    }

    /** Returns null if the output is not one for the rules to judge. */
    private @Nullable Neighbour addressee(int link) {
        Neighbour neighbour = node.neighbours.get(link);
        if (neighbour == null || node.lost) {
            return null;
        }
        neighbour.noticed |= neighbour.up;
        if (neighbour.suspect
                && clock.isSettled(neighbour.suspectSince)
                && (!neighbour.gateway || node.profile.has(Terms.GATEWAY))) {
            neighbour.suspect = false;
            neighbour.changedAt = neighbour.suspectSince == Clock.LONG_AGO ? neighbour.changedAt : clock.now;
        }
        return neighbour;
    }

    /** After a breach in the books, what the device believes is anyone's guess, and more charges would mislead. */
    private OutputReport fatal(OutputReport judgement) {
        return new OutputReport(new BreachListener(judgement.findings(), loseTrack), judgement.got());
    }

    void sent(int link, Forwardable message, boolean copy, OutputReport judgement) {
        Neighbour neighbour = addressee(link);
        if (neighbour == null || !alone || shutdown != null) {
            return;
        }
        forwarding.judgeLink(neighbour, judgement);
        if (copy) {
            judgement.require(
                    !node.own.isSettled()
                            || node.own.isAtRisk()
                            || !message.destination().equals(node.own.value()),
                    "AMP-2.5-d1",
                    "no copy of a message that is for the device");
            return;
        }
        if (message.hopCount() > 0 && !node.own.mayBe(message.source()) && node.own.lossOf(message.source()) == null) {
            judgement.require(
                    false, "AMP-2.4.4-d1", "a copy of a message that came in, with the same addresses, code and data");
            return;
        }
        neighbours.judgeSource(message, fatal(judgement));
        if (!node.lost) {
            datagrams.sent(link, message, judgement);
        }
    }

    void sent(int link, Message message, OutputReport lenient) {
        Neighbour neighbour = addressee(link);
        if (neighbour == null) {
            return;
        }
        OutputReport judgement = fatal(lenient);
        if (shutdown != null) {
            if (message.is(GOODBYE)) {
                shutdown.sentGoodbye(neighbour, message, judgement);
            }
            return;
        }
        if (neighbours.isForwarded(neighbour, message, judgement)) {
            return;
        }
        neighbours.judgeSource(message, judgement);
        node.lost |= neighbour.gateway && message.type().isAddressing();
        if (!node.lost) {
            // A wrong capacity changes nothing in the books.
            sentByType(neighbour, message, message.is(BIN_CAPACITY_REPLY) ? lenient : judgement);
            neighbours.judgeDestination(neighbour, message, judgement);
        }
    }

    private void sentByType(Neighbour neighbour, Message message, OutputReport judgement) {
        switch (message.type()) {
            case HELLO -> {
                if (message.isRequest()) {
                    acquisition.sentRequest(neighbour, judgement);
                } else {
                    neighbours.sentHello(neighbour, message, acquisition.isGreeting(neighbour), judgement);
                }
            }
            case POOL_ADVERTISEMENT -> allocation.sentAdvertisement(neighbour, message, judgement);
            case POOL_ASSIGNED -> allocation.sentAssignment(neighbour, message, judgement);
            case POOL_ACCEPTED -> {
                if (message.source().isAssignable() || (node.own.isSettled() && rebalancing.hasOffered(neighbour))) {
                    rebalancing.sentAcceptance(neighbour, message, judgement);
                } else {
                    acquisition.sentAcceptance(neighbour, message, judgement);
                }
            }
            case POOL_REVOKED -> revocation.sentNotice(neighbour, message, judgement);
            case BIN_CAPACITY_REPLY -> allocation.sentCapacity(neighbour, (Message.Capacity) message, judgement);
            case GOODBYE_ACK -> sentGoodbyeAck(neighbour, message, judgement);
            // Section 3.3.2 lets a node end one link, but says nothing of what follows.
            case GOODBYE -> node.lost = true;
            default -> allocation.stir();
        }
    }

    private void sentGoodbyeAck(Neighbour neighbour, Message ack, OutputReport judgement) {
        if (node.courtesies.meet(new NodeState.Duty(GOODBYE_ACK, neighbour.link), judgement.findings())) {
            judgement.require(
                    !ack.destination().isUnspecified()
                            && (!ack.source().isUnspecified() || !node.own.isCertain() || node.own.isAtRisk()),
                    "AMP-3.1-1",
                    "the addresses of both ends of the link");
        } else if (!neighbour.departed
                && clock.isSettled(neighbour.raisedAt)
                && !node.blame(neighbour, GOODBYE, "").isEmpty()) {
            judgement.require(
                    false, node.blame(neighbour, GOODBYE, ""), "no answer to a GOODBYE that is to be dropped");
        }
    }

    void reported(Output.Event event, OutputReport judgement) {
        Fields fields = event.fields();
        if (shutdown != null && !node.lost && event.name().equals(Agent.OFF)) {
            shutdown.off(judgement);
        } else if (alone && isRunning() && event.name().equals(Agent.DELIVER)) {
            datagrams.delivered(Agent.address(fields, Agent.SOURCE), fields.bytes(Agent.DATA), judgement);
        } else if (alone && isRunning() && event.name().equals(Agent.LOCATED)) {
            datagrams.located(
                    Agent.address(fields, Agent.DESTINATION), fields.integer(Agent.HOPS, 0, 0xffff), judgement);
        } else if (alone && isRunning() && event.name().equals(Agent.ACKED)) {
            codes().reported(
                            Agent.address(fields, Agent.DESTINATION), fields.integer(Agent.CODE, 0, 0xffff), judgement);
        }
    }

    void timePassed(Findings findings) {
        if (node.lost) {
            return;
        }
        if (shutdown != null) {
            shutdown.goodbyes().judge(clock.now, findings);
            return;
        }
        forwarding.timePassed(findings);
        datagrams.timePassed(findings);
        acquisition.timePassed(findings);
        node.courtesies.judge(clock.now, findings);
        node.duties.judge(clock.now, new BreachListener(findings, loseTrack));
    }

    long lastDeadline() {
        long last = shutdown != null
                ? shutdown.goodbyes().lastDeadline()
                : Math.max(
                        forwarding.lastDeadline(),
                        Math.max(node.duties.lastDeadline(), node.courtesies.lastDeadline()));
        return node.lost || last >= Clock.FOREVER ? Long.MIN_VALUE : last;
    }
}
