package dev.meshcert.mle.steps;

import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.device.RefusedException;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.protocol.Profile;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.Optional;

/** Steps that set up links, and judge what link configuration messages hold. */
public final class LinkSteps {
    private final Peers peers;
    private final Exchanges exchanges;
    private final KeepAlive keepAlive;
    private final Profile profile;

    public LinkSteps(Peers peers, Exchanges exchanges, KeepAlive keepAlive) {
        this.keepAlive = keepAlive;
        this.peers = peers;
        this.exchanges = exchanges;
        profile = peers.session().profile();
    }

    @Given("{peer} has a link{clauses}")
    public void hasLink(Peer peer, String clauses) {
        exchanges.link(peer, clauses);
    }

    @Given("{peer} and {peer} have links")
    public void haveLinks(Peer first, Peer second) {
        Preconditions.requireLinks(peers, 2);
        exchanges.link(first, "");
        exchanges.link(second, "");
    }

    /** Whether the device accepts or rejects, it has then heard and authenticated the peer. */
    @Given("{peer} has asked for a link{clauses}")
    public void hasAsked(Peer peer, String clauses) {
        exchanges.handshake(peer, clauses);
    }

    @Given("the device has as many links as it declares")
    public void isFull() {
        Capacity capacity = new Capacity(peers);
        if (!capacity.canBeFilled()) {
            throw Undecided.notApplicable(
                    "the device declares no limit of up to " + Capacity.MOST_LINKS_TO_FILL + " links");
        }
        while (exchanges.linked().size() < capacity.most()) {
            exchanges.link(peers.newPeer(), "");
            keepAlive.speak();
        }
    }

    @Given("the device has room for {int} link(s)")
    public void hasRoom(int count) {
        Preconditions.requireLinks(peers, count);
    }

    @Deprecated
    @Then("the device accepts another request from its first neighbour")
    public void acceptsAgain() {
        exchanges.link(peers.sent().get(0).peer(), "");
    }

    @Given("the device can be told to ask for a link")
    public void canAsk() {
        exchanges.requireLinkRequests();
        profile.require(Names.LINK_REQUEST);
    }

    @When("the device challenges {peer}")
    @Given("the device has challenged {peer}")
    public void challenges(Peer peer) {
        exchanges.challenge(peer);
    }

    /** A device may refuse to open a second request. */
    @Given("the device has challenged {peer}, unless it is busy")
    public void challengesUnlessBusy(Peer peer) {
        try {
            exchanges.challenge(peer);
        } catch (RefusedException | Unmet e) {
            throw Undecided.notApplicable("the device keeps one request open at a time");
        }
    }

    /** Saving a stranger's counter is a recommendation, and without it there is nothing to compare with. */
    @Given("the device keeps the frame counter of a neighbour without a link")
    public void keepsStrangersCounters() {
        Peer stranger = peers.newPeer();
        exchanges.settle(exchanges.sendAside(stranger, Command.ADVERTISEMENT, ""));
        SentMessage replay = exchanges.sendAside(stranger, Command.LINK_REQUEST, " with its last frame counter");
        if (exchanges.awaitAnswer(replay, peers.answerWindow()).isPresent()) {
            throw Undecided.notApplicable("the device keeps frame counters only for its links");
        }
    }

    @When("the device asks all nodes for a link")
    public void asksAllNodes() {
        exchanges.askAllNodes();
    }

    @Then("the answer carries a copy of the Challenge")
    public void answerCopiesChallenge() {
        SentMessage request = exchanges.subject();
        checkResponse(request, exchanges.expectAnswer(request));
    }

    @Then("any answer carries a copy of the Challenge")
    public void anyAnswerCopiesChallenge() {
        SentMessage request = exchanges.subject();
        exchanges.awaitAnswer(request, peers.answerWindow()).ifPresent(answer -> checkResponse(request, answer));
    }

    @Then("each answer carries a copy of its own request's Challenge")
    public void eachAnswerCopiesChallenge() {
        boolean shown = false;
        for (SentMessage request : peers.sent()) {
            Optional<HeardMessage> answer = peers.heard.await(
                    request.mark(),
                    peers.answerWindow(),
                    heard -> heard.isFor(request.peer()) && exchanges.answers(heard, request));
            answer.ifPresent(heard -> checkResponse(request, heard));
            shown |= answer.isPresent();
        }
        if (!shown) {
            throw Undecided.inconclusive("the device answered none of the requests");
        }
    }

    private void checkResponse(SentMessage request, HeardMessage answer) {
        boolean bareReject = !answer.message().accepts() && answer.response().isEmpty();
        if (!bareReject && !exchanges.respondsTo(answer, request)) {
            throw new Unmet(
                    "Response " + request.challenge().orElseThrow(),
                    answer.response().map(response -> "Response " + response).orElse("no Response"),
                    answer.output());
        }
    }

    @Deprecated
    @Then("the device's accept describes its end of the link")
    public void acceptIsComplete() {
        FrameSteps.requireUnbroken(peers, Rules.DESCRIBES_LINK);
    }

    @Deprecated
    @Then("the device's Link Request describes its end of the link")
    public void requestIsComplete() {
        Peer peer = peers.newPeer();
        peers.expect(
                "Link Request",
                exchanges.order(peer.address()),
                peers.answerWindow(),
                heard -> heard.isFor(peer) && heard.message().is(Command.LINK_REQUEST));
        FrameSteps.requireUnbroken(peers, Rules.DESCRIBES_LINK);
    }
}
