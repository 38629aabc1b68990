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
import java.util.List;
import java.util.Optional;

/** The exchanges that steps are made of: sending, telling an answer from other traffic, and setting up links. */
public final class Exchanges {
    private final Neighbourhood world;
    private final ParameterValues values;
    private final Capacity capacity;
    private List<Sent> subjects = List.of();

    public Exchanges(Neighbourhood world, ParameterValues values) {
        this.world = world;
        this.values = values;
        capacity = new Capacity(world);
    }

    /** Sends a message, or one to each of several addresses. They become the "it" of later steps. */
    Sent send(Peer peer, Command command, String clauses) {
        subjects = Clauses.expand(clauses).stream()
                .map(one -> sendAside(peer, command, one))
                .toList();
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
        int discardPort = 9;
        Frame data = new Frame(
                0,
                Bytes.of('d', 'a', 't', 'a'),
                world.network()
                        .envelope(peer.address(), world.device())
                        .withPorts(discardPort, discardPort)
                        .withLinkSecured(true));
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
    }

    /** Has the device send a request with a Challenge: by the action, or else by asking it for a link. */
    Heard challenge(Peer peer) {
        Profile profile = world.session().profile();
        Mark mark;
        if (profile.can(Names.LINK_REQUEST)) {
            mark = world.act(
                    Names.LINK_REQUEST,
                    Fields.of(Names.DESTINATION, peer.address().bytes()));
        } else if (profile.has(Names.CHALLENGE_BACK) && capacity.hasRoomFor(peer)) {
            Sent request = sendAside(peer, Command.LINK_REQUEST, "");
            return world.expect(
                    "Link Accept and Request",
                    request.mark(),
                    world.answerWindow(),
                    heard -> heard.challenges(peer) && answers(heard, request));
        } else {
            requireLinkRequests();
            throw new UnsupportedException(
                    "needs the 'link-request' action, or a device that has 'challenge-back' and room for the link");
        }
        return world.expect("a request with a Challenge", mark, world.answerWindow(), heard -> heard.challenges(peer));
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
