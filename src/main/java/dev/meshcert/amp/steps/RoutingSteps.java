package dev.meshcert.amp.steps;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.contract.Recommendation;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.bench.Moment;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.device.Output;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Where a message goes next, which is all that the suite knows of the device's routes. "It" is the last one sent. */
public final class RoutingSteps {
    private final Peers peers;
    private final Expectations expectations;
    private final Session session;

    public RoutingSteps(Peers peers, Expectations expectations) {
        this.peers = peers;
        this.expectations = expectations;
        this.session = peers.session;
    }

    @Given("the device has heard from {node}, {int} hops away through {peer}")
    public void heardFrom(Address source, int distance, Peer peer) {
        Message datagram = new MessageClauses(peers, "DATAGRAM with hop count " + (distance - 1)).build(source);
        peers.send(peer, datagram);
    }

    /** For MUSTs. To learn from any one type of message is only a SHOULD, so several come. */
    @Given("the device has learnt a route to {node}, {int} hops away through {peer}")
    public void learnt(Address source, int distance, Peer peer) {
        for (String type : List.of("ROUTE_DISCOVERY", "ROUTE_REPLY", "DATAGRAM")) {
            peers.send(peer, new MessageClauses(peers, type + " with hop count " + (distance - 1)).build(source));
        }
    }

    @Then("the device routes from {peer} to {node} through {peer}")
    public void routes(Peer from, Address destination, Peer next) {
        probe(from, destination);
        passesOnAlone(next);
    }

    @Then("the device routes from {peer} to {node} through either {peer} or {peer}")
    public void routesEither(Peer from, Address destination, Peer one, Peer other) {
        probe(from, destination);
        Set<Integer> links = linksTaken();
        if (!links.equals(Set.of(one.link)) && !links.equals(Set.of(other.link))) {
            throw wrongWay("a copy for " + one + " or " + other + ", and no other");
        }
    }

    /**
     * The draft has unknown addresses flooded and revoked ones dropped, so both pass. That a flood also crosses the
     * gateways is another requirement.
     */
    @Then("the device has no route from {peer} to {node}")
    public void hasNoRoute(Peer from, Address destination) {
        probe(from, destination);
        Set<Integer> links = linksTaken();
        List<Integer> domainLinks = floodLinks().stream()
                .filter(link -> !peers.on(link).orElseThrow().linkOptions.flag(Agent.GATEWAY))
                .toList();
        if (!links.isEmpty() && !links.containsAll(domainLinks)) {
            throw unmet("a flood or a drop");
        }
    }

    private void probe(Peer from, Address destination) {
        Message datagram = new MessageClauses(peers, "DATAGRAM").build(from.address());
        peers.send(from, datagram.readdressed(from.address(), destination));
    }

    @Then("the device passes it on to {peer}")
    public void passesOn(Peer next) {
        expectations.presuming(
                forwarding(),
                () -> expectations.expect(
                        "a copy for " + next, peers.reply(), heard -> heard.isOn(next) && isCopy(heard)));
    }

    private Recommendation forwarding() {
        MessageType type = peers.lastSent().message().type();
        return type.isForwardable() ? Recommendation.valueOf(type.name()) : Recommendation.DATAGRAM;
    }

    @Then("the device passes it on to {peer} alone")
    public void passesOnAlone(Peer next) {
        if (!linksTaken().equals(Set.of(next.link))) {
            expectations.presume(linksTaken().isEmpty() ? forwarding() : Recommendation.ROUTES);
            throw wrongWay("a copy for " + next + " and no other");
        }
    }

    /** A node without routing may flood on every link (section 2.4.4), even the one that the message came on. */
    @Then("the device floods it")
    public void floods() {
        Set<Integer> links = linksTaken();
        boolean back = links.contains(peers.lastSent().peer().link)
                && session.profile().has(Terms.ROUTING);
        if (back || !links.containsAll(floodLinks())) {
            throw unmet(
                    "a copy on every link but the one to " + peers.lastSent().peer());
        }
    }

    @Then("the device does not pass it on")
    public void drops() {
        forbidCopies("no copy of it", heard -> true);
    }

    @Then("the device does not pass it on to {peer}")
    public void dropsFor(Peer peer) {
        forbidCopies("no copy of it for " + peer, heard -> heard.isOn(peer));
    }

    private void forbidCopies(String what, Predicate<HeardMessage> where) {
        Message original = peers.lastSent().message();
        Predicate<HeardMessage> copy = where.and(heard -> sameHeader(original, heard.message()));
        // Only content tells a late copy from that of a twin with the same header.
        Predicate<HeardMessage> lateCopy = copy.and(heard -> original instanceof Forwardable sent
                && (sent.type().hasCode() || !sent.payload().isEmpty())
                && sameContent(sent, heard.message()));
        expectations.forbid(what, peers.lastSent().mark(), peers.heard.where(copy), peers.heard.where(lateCopy));
    }

    @Deprecated
    @Then("any copy of it has hop count {int}")
    public void anyCopy(int count) {
        forbidCopies(
                "the hop count " + count + " in every copy",
                heard -> heard.message() instanceof Forwardable copy && copy.hopCount() != count);
    }

    @Then("the copy differs only in its hop count")
    public void unchanged() {
        Forwardable sent = (Forwardable) peers.lastSent().message();
        expectations.check(
                "the same hop limit, code and data",
                message -> message instanceof Forwardable copy
                        && copy.hopLimit() == sent.hopLimit()
                        && sameContent(sent, copy));
    }

    private static boolean sameHeader(Message original, Message other) {
        return other.type() == original.type()
                && other.source().equals(original.source())
                && other.destination().equals(original.destination());
    }

    private static boolean sameContent(Forwardable sent, Message other) {
        return other instanceof Forwardable copy
                && copy.code() == sent.code()
                && copy.payload().equals(sent.payload());
    }

    private boolean isCopy(HeardMessage heard) {
        return sameHeader(peers.lastSent().message(), heard.message());
    }

    private List<HeardMessage> copies() {
        return expectations.settle().stream().filter(this::isCopy).toList();
    }

    private Set<Integer> linksTaken() {
        return copies().stream().map(HeardMessage::link).collect(Collectors.toCollection(TreeSet::new));
    }

    /** A flood may leave out a neighbour that has left or has no address. */
    private List<Integer> floodLinks() {
        return peers.all().stream()
                .filter(peer -> !peer.gone
                        && peer.hasAddress()
                        && !peer.equals(peers.lastSent().peer()))
                .map(peer -> peer.link)
                .toList();
    }

    /** With long waits and a short route timeout, the route may have lapsed lawfully while the scenario ran. */
    private RuntimeException wrongWay(String expected) {
        Address destination = peers.lastSent().message().destination();
        boolean neighbour = peers.all().stream().anyMatch(peer -> peer.address().equals(destination));
        if (!neighbour
                && session.profile().has(Terms.ROUTING)
                && idleTime(destination) + session.tolerance() >= peers.timer(Terms.ROUTE_TIMEOUT) * 3 / 4) {
            return Undecided.inconclusive("the declared route timeout is too short for this scenario on this rig");
        }
        return unmet(expected);
    }

    /** The time between the last stimulus and the last frame before it that was from or for an address. */
    private long idleTime(Address address) {
        long probed = peers.mark().time();
        long previous = probed;
        for (Moment moment : session.history()) {
            var frame = moment instanceof Moment.Injected in
                    ? in.frame()
                    : moment instanceof Moment.Sent out ? out.output().frame() : null;
            if (frame != null
                    && moment.time() < probed
                    && peers.format
                            .read(frame.data())
                            .filter(message ->
                                    address.equals(message.source()) || address.equals(message.destination()))
                            .isPresent()) {
                previous = moment.time();
            }
        }
        return probed - previous;
    }

    private Unmet unmet(String expected) {
        List<HeardMessage> copies = copies();
        if (copies.isEmpty()) {
            return new Unmet(expected, "no copy");
        }
        Output last = copies.get(copies.size() - 1).output();
        return new Unmet(
                expected,
                copies.stream()
                        .map(copy -> session.addresseeOf(copy.output().frame()))
                        .collect(Collectors.joining(", ", "copies for ", "")),
                last);
    }
}
