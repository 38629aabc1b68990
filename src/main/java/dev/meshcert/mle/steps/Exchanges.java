package dev.meshcert.mle.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Profile;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** The exchanges that steps are made of: sending, telling an answer from other traffic, and setting up links. */
public final class Exchanges {
    private final Neighbourhood world;
    private final ParameterValues values;
    private final Capacity capacity;
    private final Set<Peer> linked = new LinkedHashSet<>();
    private final Map<Peer, Heard> lastRequests = new HashMap<>();
    private List<Sent> subjects = List.of();
    private Supplier<List<Sent>> sending = List::of;

    public Exchanges(Neighbourhood world, ParameterValues values) {
        this.world = world;
        this.values = values;
        capacity = new Capacity(world);
    }

    /** Sends a message, or one to each of several addresses. They become the "it" of later steps. */
    Sent send(Peer peer, Command command, String clauses) {
        sending = () -> Clauses.expand(clauses).stream()
                .map(one -> sendAside(peer, command, one))
                .toList();
        return sendAgain();
    }

    /** Repeats the last {@link #send} with messages that are made anew, so that they are no replays. */
    Sent sendAgain() {
        subjects = sending.get();
        return subject();
    }

    Sent sendAside(Peer peer, Command command, String clauses) {
        if (command == Command.LINK_REQUEST
                || command == Command.LINK_ACCEPT_AND_REQUEST
                || clauses.contains("Parameter Request")) {
            keepRequestGap();
        }
        Stimulus stimulus = new Stimulus(world, values, peer, command);
        new Clauses(stimulus, values).apply(clauses);
        return stimulus.send();
    }

    Sent replay(Sent original) {
        keepRequestGap();
        subjects = List.of(world.send(original.peer(), original.datagram(), original.frame(), false));
        return subject();
    }

    Mark sendSecuredData(Peer peer) {
        return sendData(peer, world.device(), true);
    }

    /** A frame that the link layer hears, and that is not for MLE. */
    Mark sendUnrelatedData(Peer peer) {
        return sendData(peer, Ipv6Address.ALL_NODES, false);
    }

    private Mark sendData(Peer peer, Ipv6Address destination, boolean linkSecured) {
        int discardPort = 9;
        Frame data = new Frame(
                0,
                Bytes.of('d', 'a', 't', 'a'),
                world.network()
                        .envelope(peer.address(), destination)
                        .withPorts(discardPort, discardPort)
                        .withLinkSecured(linkSecured));
        return world.session().inject(peer.name(), data);
    }

    /** A request that a rate limit drops would look as if it had been ignored for the reason under test. */
    private void keepRequestGap() {
        long gap = world.session().profile().timer(Names.REQUEST_GAP);
        if (gap > 0) {
            world.session().waitFor(gap + world.session().tolerance());
        }
    }

    /** The last of the {@link #subjects()}. */
    Sent subject() {
        return subjects().get(subjects.size() - 1);
    }

    List<Sent> subjects() {
        if (subjects.isEmpty()) {
            throw new IllegalStateException("no peer has sent a message yet");
        }
        return subjects;
    }

    Heard expectAnswer(Sent request) {
        return expectAnswer(request, world.answerWindow());
    }

    Heard expectAnswer(Sent request, long window) {
        return awaitAnswer(request, window).orElseThrow(() -> {
            capacity.requireAnswerFor(request.peer());
            return new Unmet("an answer to " + request.peer().name() + world.within(window), "none");
        });
    }

    Optional<Heard> awaitAnswer(Sent request, long window) {
        return world.await(request.mark(), window, heard -> answers(heard, request));
    }

    /** A retransmitted answer to an earlier request is none to this one. */
    boolean answers(Heard heard, Sent request) {
        Message message = heard.message();
        if (world.network().numbering().asksForParameters(request.datagram().message())) {
            return heard.reaches(request.peer()) && message.has(Tlv.NETWORK_PARAMETER);
        }
        if (!message.accepts() && !message.is(Command.LINK_REJECT)) {
            return false;
        }
        return respondsTo(heard, request) || (heard.isFor(request.peer()) && !respondsToAnother(heard, request));
    }

    boolean respondsTo(Heard heard, Sent request) {
        return heard.response().isPresent() && heard.response().equals(request.challenge());
    }

    private boolean respondsToAnother(Heard heard, Sent request) {
        boolean mayBeRetransmitted = heard.message().is(Command.LINK_ACCEPT_AND_REQUEST);
        return mayBeRetransmitted
                && world.sent().stream()
                        .anyMatch(other -> other.peer().equals(request.peer()) && respondsTo(heard, other));
    }

    /** Sends a Link Request, and answers the device's challenge if one comes back. Gives the device's answer. */
    Heard handshake(Peer peer, String clauses) {
        Heard answer = expectAnswer(send(peer, Command.LINK_REQUEST, clauses));
        finish(peer, answer);
        return answer;
    }

    void finish(Peer peer, Heard answer) {
        if (answer.message().is(Command.LINK_ACCEPT_AND_REQUEST)) {
            settle(sendAside(peer, Command.LINK_ACCEPT, ""));
        }
    }

    /** Lets the device act on a message that gets no answer. */
    void settle(Sent message) {
        world.session().waitUntil(message.mark().time() + world.responseTime());
    }

    void link(Peer peer, String clauses) {
        Preconditions.requireLinks(world, 1);
        Heard answer = handshake(peer, clauses);
        if (!answer.message().accepts()) {
            throw new Unmet(
                    "Link Accept, or Link Accept and Request", answer.message().title(), answer.output());
        }
        linked.add(peer);
    }

    /** The peers that were given a link by {@link #link}. */
    Set<Peer> linked() {
        return linked;
    }

    /** Has the device send a request with a Challenge: by the action, or else by asking it for a link. */
    Heard challenge(Peer peer) {
        Heard request = world.session().profile().can(Names.LINK_REQUEST) ? orderRequest(peer) : provokeRequest(peer);
        lastRequests.put(peer, request);
        return request;
    }

    /** The first transmission of the request that {@link #challenge} last drew. */
    Heard lastRequestTo(Peer peer) {
        return Objects.requireNonNull(lastRequests.get(peer), "the device has not been made to challenge this peer");
    }

    private Heard orderRequest(Peer peer) {
        letRetransmissionPass(peer);
        Mark mark = world.act(
                Names.LINK_REQUEST, Fields.of(Names.DESTINATION, peer.address().bytes()));
        return world.expect("a request with a Challenge", mark, world.answerWindow(), heard -> heard.challenges(peer));
    }

    /** One that is already on its way would be taken for the new request, whose Challenge replaces its own. */
    private void letRetransmissionPass(Peer peer) {
        Profile profile = world.session().profile();
        Heard earlier = lastRequests.get(peer);
        if (earlier == null || !profile.has(Names.RETRANSMISSION)) {
            return;
        }
        List<Bytes> challenges = world.challenges();
        boolean answered = world.sent().stream()
                .anyMatch(sent -> sent.flawless()
                        && sent.peer().equals(peer)
                        && sent.mark().time() >= earlier.time()
                        && sent.datagram()
                                .message()
                                .find(Tlv.RESPONSE)
                                .filter(challenges::contains)
                                .isPresent());
        if (!answered) {
            world.await(world.mark(), profile.timer(Names.URT) * 11 / 10, heard -> heard.challenges(peer));
        }
    }

    private Heard provokeRequest(Peer peer) {
        if (!world.session().profile().has(Names.CHALLENGE_BACK) || !capacity.hasRoomFor(peer)) {
            throw lackingOwnRequests("has 'challenge-back' and room for the link");
        }
        boolean proven = world.sent().stream()
                .anyMatch(sent -> sent.flawless()
                        && sent.peer().equals(peer)
                        && sent.datagram().message().accepts());
        Sent request = sendAside(peer, Command.LINK_REQUEST, "");
        Predicate<Heard> challengesBack = heard -> heard.challenges(peer) && answers(heard, request);
        if (proven) {
            return world.await(request.mark(), world.answerWindow(), challengesBack)
                    .orElseThrow(() -> lackingOwnRequests("challenges a neighbour again that has answered before"));
        }
        return world.expect("Link Accept and Request", request.mark(), world.answerWindow(), challengesBack);
    }

    /** For a scenario that Link Accept and Request cannot serve. It does not apply to a device that never asks. */
    UnsupportedException lackingOwnRequests(String alternative) {
        requireLinkRequests();
        return new UnsupportedException("needs the 'link-request' action, or a device that " + alternative);
    }

    /** The draft obliges nobody to ask for a link. A device that has the action can, whatever it declares. */
    void requireLinkRequests() {
        Profile profile = world.session().profile();
        if (!profile.can(Names.LINK_REQUEST) && !profile.has(Names.SENDS_LINK_REQUESTS)) {
            throw Undecided.notApplicable(
                    "the device does not declare the optional capability '" + Names.SENDS_LINK_REQUESTS + "'");
        }
    }

    Heard askAllNodes() {
        Mark mark = world.act(Names.LINK_REQUEST, Fields.of(Names.DESTINATION, Ipv6Address.ALL_NODES.bytes()));
        return world.expect("a multicast Link Request", mark, world.answerWindow(), Heard::asksGroupForLink);
    }

    static Bytes challengeIn(Heard heard) {
        Optional<Bytes> challenge = heard.message().find(Tlv.CHALLENGE);
        return challenge.orElseThrow(
                () -> new Unmet("a Challenge", heard.message().title() + " without one", heard.output()));
    }
}
