package dev.meshcert.mle.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.RefusedException;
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
    private final Peers peers;
    private final ParameterValues values;
    private final Capacity capacity;
    private final Set<Peer> linked = new LinkedHashSet<>();
    private final Map<Peer, HeardMessage> lastRequests = new HashMap<>();
    private Ipv6Address askedGroup = Ipv6Address.ALL_NODES;
    private long lastRequestAt = Long.MIN_VALUE / 2;
    private List<SentMessage> subjects = List.of();
    private Supplier<List<SentMessage>> sending = List::of;

    public Exchanges(Peers peers, ParameterValues values) {
        this.peers = peers;
        this.values = values;
        capacity = new Capacity(peers);
    }

    /** Sends a message, or one to each of several addresses. They become the "it" of later steps. */
    SentMessage send(Peer peer, Command command, String clauses) {
        sending = () -> MessageClauses.expand(clauses).stream()
                .map(one -> sendAside(peer, command, one))
                .toList();
        return sendAgain();
    }

    /** Repeats the last {@link #send} with messages that are made anew, so that they are no replays. */
    SentMessage sendAgain() {
        subjects = sending.get();
        return subject();
    }

    SentMessage sendAside(Peer peer, Command command, String clauses) {
        if (command == Command.LINK_REQUEST
                || command == Command.LINK_ACCEPT_AND_REQUEST
                || clauses.contains("Parameter Request")) {
            keepRequestGap();
        }
        return MessageClauses.apply(clauses, new MessageBuilder(peers, values, peer, command))
                .send();
    }

    void advertiseWithLoss(Peer peer, int count, int stride) {
        for (int i = 0; i < count; i += stride) {
            settle(send(
                    peer,
                    Command.ADVERTISEMENT,
                    " with frame counter " + (peers.nextCounter().value() + stride - 1)));
        }
    }

    SentMessage replay(SentMessage original) {
        keepRequestGap();
        subjects = List.of(peers.send(original.peer(), original.datagram(), original.frame(), false));
        return subject();
    }

    Mark sendSecuredData(Peer peer) {
        return sendData(peer, peers.device(), true);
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
                peers.network()
                        .envelope(peer.address(), destination)
                        .withPorts(discardPort, discardPort)
                        .withLinkSecured(linkSecured));
        return peers.session().inject(peer.name(), data);
    }

    /** A request that a rate limit drops would look as if it had been ignored for the reason under test. */
    private void keepRequestGap() {
        long gap = peers.session().profile().timer(Names.REQUEST_GAP);
        if (gap > 0) {
            peers.session().waitUntil(lastRequestAt + gap + peers.session().tolerance());
            lastRequestAt = peers.session().now();
        }
    }

    /** The last of the {@link #subjects()}. */
    SentMessage subject() {
        return subjects().get(subjects.size() - 1);
    }

    List<SentMessage> subjects() {
        if (subjects.isEmpty()) {
            throw new IllegalStateException("no peer has sent a message yet");
        }
        return subjects;
    }

    HeardMessage expectAnswer(SentMessage request) {
        return expectAnswer(request, peers.answerWindow());
    }

    HeardMessage expectAnswer(SentMessage request, long window) {
        return awaitAnswer(request, window).orElseThrow(() -> {
            capacity.requireAnswerFor(request.peer());
            return new Unmet("an answer to " + request.peer().name() + peers.within(window), "none");
        });
    }

    Optional<HeardMessage> awaitAnswer(SentMessage request, long window) {
        return peers.heard.await(request.mark(), window, heard -> answers(heard, request));
    }

    /** A retransmitted answer to an earlier request is none to this one. */
    boolean answers(HeardMessage heard, SentMessage request) {
        Message message = heard.message();
        if (peers.network().numbering().asksForParameters(request.datagram().message())) {
            return heard.reaches(request.peer()) && message.has(Tlv.NETWORK_PARAMETER);
        }
        if (!message.accepts() && !message.is(Command.LINK_REJECT)) {
            return false;
        }
        return respondsTo(heard, request) || (heard.isFor(request.peer()) && !respondsToAnother(heard, request));
    }

    boolean respondsTo(HeardMessage heard, SentMessage request) {
        return heard.response().isPresent() && heard.response().equals(request.challenge());
    }

    private boolean respondsToAnother(HeardMessage heard, SentMessage request) {
        boolean mayBeRetransmitted = heard.message().is(Command.LINK_ACCEPT_AND_REQUEST);
        return mayBeRetransmitted
                && peers.sent().stream()
                        .anyMatch(other -> other.peer().equals(request.peer()) && respondsTo(heard, other));
    }

    /** Sends a Link Request, and answers the device's challenge if one comes back. Gives the device's answer. */
    HeardMessage handshake(Peer peer, String clauses) {
        HeardMessage answer = expectAnswer(send(peer, Command.LINK_REQUEST, clauses));
        finish(peer, answer);
        return answer;
    }

    /** A Timeout is given again, since section 12 lets a device pass over what an unproven request says. */
    void finish(Peer peer, HeardMessage answer) {
        if (answer.message().is(Command.LINK_ACCEPT_AND_REQUEST)) {
            String timeout = peer.last(Command.LINK_REQUEST).stream()
                    .flatMap(request -> request.datagram().message().all(Tlv.TIMEOUT).stream())
                    .map(given -> " with a Timeout of " + given.number() + " s")
                    .findFirst()
                    .orElse("");
            settle(sendAside(peer, Command.LINK_ACCEPT, timeout));
        }
    }

    /** The device's last accept or Link Reject to a peer since an answer. It may end a link as soon as it has made it. */
    HeardMessage lastWord(Peer peer, HeardMessage answer) {
        return peers.heard.since(peers.after(answer)).stream()
                .filter(heard -> heard.isFor(peer)
                        && (heard.message().accepts() || heard.message().is(Command.LINK_REJECT)))
                .reduce(answer, (earlier, later) -> later);
    }

    /** Lets the device act on a message that gets no answer. */
    void settle(SentMessage message) {
        peers.session().waitUntil(message.mark().time() + peers.responseTime());
    }

    void link(Peer peer, String clauses) {
        Preconditions.requireLinks(peers, 1);
        HeardMessage answer = lastWord(peer, handshake(peer, clauses));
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
    HeardMessage challenge(Peer peer) {
        HeardMessage request =
                peers.session().profile().can(Names.LINK_REQUEST) ? orderRequest(peer) : provokeRequest(peer);
        lastRequests.put(peer, request);
        return request;
    }

    /** The first transmission of the request that {@link #challenge} last drew. */
    HeardMessage lastRequestTo(Peer peer) {
        return Objects.requireNonNull(lastRequests.get(peer), "the device has not been made to challenge this peer");
    }

    private HeardMessage orderRequest(Peer peer) {
        letRetransmissionPass(peer);
        Mark mark = order(peer.address());
        return peers.expect("a request with a Challenge", mark, peers.answerWindow(), heard -> heard.challenges(peer));
    }

    /** One that is already on its way would be taken for the new request, whose Challenge replaces its own. */
    private void letRetransmissionPass(Peer peer) {
        Profile profile = peers.session().profile();
        if (profile.has(Names.RETRANSMISSION) && peers.model().awaitsAnswerFrom(peer.address())) {
            peers.heard.await(peers.mark(), profile.timer(Names.URT) * 11 / 10, heard -> heard.challenges(peer));
        }
    }

    private HeardMessage provokeRequest(Peer peer) {
        if (!peers.session().profile().has(Names.CHALLENGE_BACK) || !capacity.hasRoomFor(peer)) {
            throw lackingOwnRequests("has 'challenge-back' and room for the link");
        }
        boolean proven = peer.last(Command.LINK_ACCEPT)
                .or(() -> peer.last(Command.LINK_ACCEPT_AND_REQUEST))
                .isPresent();
        if (proven) {
            // A neighbour that denies the link is likelier to be challenged again.
            settle(sendAside(peer, Command.ADVERTISEMENT, " with I=0 O=1"));
        }
        SentMessage request = sendAside(peer, Command.LINK_REQUEST, "");
        Predicate<HeardMessage> challengesBack = heard -> heard.challenges(peer) && answers(heard, request);
        if (proven) {
            return peers.heard
                    .await(request.mark(), peers.answerWindow(), challengesBack)
                    .orElseThrow(() -> lackingOwnRequests("challenges a neighbour again that has answered before"));
        }
        return peers.expect("Link Accept and Request", request.mark(), peers.answerWindow(), challengesBack);
    }

    /** For a scenario that Link Accept and Request cannot serve. It does not apply to a device that never asks. */
    UnsupportedException lackingOwnRequests(String alternative) {
        requireLinkRequests();
        return new UnsupportedException("needs the 'link-request' action, or a device that " + alternative);
    }

    /** The draft obliges nobody to ask for a link. A device that has the action can, whatever it declares. */
    void requireLinkRequests() {
        Profile profile = peers.session().profile();
        if (!profile.can(Names.LINK_REQUEST) && !profile.has(Names.SENDS_LINK_REQUESTS)) {
            throw Undecided.notApplicable(
                    "the device does not declare the optional capability '" + Names.SENDS_LINK_REQUESTS + "'");
        }
    }

    HeardMessage askAllNodes() {
        HeardMessage request = orderGroupRequest();
        askedGroup = request.datagram().destination();
        return request;
    }

    /** A device may have a request of its own open to the other group. */
    boolean repeatsGroupRequest(HeardMessage heard) {
        return heard.asksGroupForLink() && heard.datagram().destination().equals(askedGroup);
    }

    /** Section 7 allows either group, and a device may know only one. */
    private HeardMessage orderGroupRequest() {
        Mark mark = peers.mark();
        try {
            order(Ipv6Address.ALL_NODES);
            Optional<HeardMessage> request =
                    peers.heard.await(mark, peers.answerWindow(), HeardMessage::asksGroupForLink);
            if (request.isPresent()) {
                return request.get();
            }
        } catch (RefusedException e) {
            // The other group is tried next.
        }
        return peers.expect(
                "a multicast Link Request",
                order(Ipv6Address.ALL_ROUTERS),
                peers.answerWindow(),
                HeardMessage::asksGroupForLink);
    }

    Mark order(Ipv6Address destination) {
        return peers.act(Names.LINK_REQUEST, Fields.of(Names.DESTINATION, destination.bytes()));
    }

    static Bytes challengeIn(HeardMessage heard) {
        Optional<Bytes> challenge = heard.message().find(Tlv.CHALLENGE);
        return challenge.orElseThrow(
                () -> new Unmet("a Challenge", heard.message().title() + " without one", heard.output()));
    }
}
