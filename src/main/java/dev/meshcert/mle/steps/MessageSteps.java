package dev.meshcert.mle.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Unmet;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.text.Durations;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.Optional;

/** Steps that send a message and look for its answer. */
public final class MessageSteps {
    private final Peers peers;
    private final Exchanges exchanges;
    private final LinkReports reports;
    private final KeepAlive keepAlive;
    private Mark securedData = new Mark(0, 0);

    public MessageSteps(Peers peers, Exchanges exchanges, LinkReports reports, KeepAlive keepAlive) {
        this.keepAlive = keepAlive;
        this.peers = peers;
        this.exchanges = exchanges;
        this.reports = reports;
    }

    @When("{peer} sends {command}{clauses}")
    @Given("{peer} has sent {command}{clauses}")
    public void sends(Peer peer, Command command, String clauses) {
        exchanges.send(peer, command, clauses);
    }

    @Deprecated
    @Given("{peer} has the address of {peer}, but for its {word} byte")
    public void hasSimilarAddress(Peer peer, Peer model, String end) {
        peers.imitate(peer.name(), model, end.equals("first") ? 1L << 62 : 1);
    }

    @Given("{peer} has the address of {peer}, but for bit {int}")
    public void hasAddressButForBit(Peer peer, Peer model, int bit) {
        peers.imitate(peer.name(), model, Long.MIN_VALUE >>> bit);
    }

    @Deprecated
    @When("the first message from {peer} is replayed")
    public void replayFirst(Peer peer) {
        exchanges.replay(peers.firstSentBy(peer));
    }

    @When("{int} s pass(es)")
    public void timePasses(int seconds) {
        peers.session().waitFor(1000L * seconds);
    }

    @Deprecated
    @Then("the device answers it")
    public void answersIt() {
        exchanges.expectAnswer(exchanges.subject());
    }

    @Then("the device answers {command} from {peer}{clauses}")
    @Given("the device has answered {command} from {peer}{clauses}")
    public void answers(Command command, Peer peer, String clauses) {
        exchanges.expectAnswer(exchanges.send(peer, command, clauses));
    }

    @Then("the device answers each of them")
    public void answersEach() {
        peers.sent().forEach(exchanges::expectAnswer);
    }

    @Then("any answer goes to a link-local address")
    public void answerStaysOnLink() {
        peers.expectNone(
                "no link message to an address beyond the link",
                exchanges.subject().mark(),
                peers.answerWindow(),
                heard -> heard.message().isOneHop() && !heard.datagram().staysOnLink());
    }

    @Then("the device does not answer it")
    public void doesNotAnswer() {
        exchanges.subjects().forEach(this::expectNoAnswer);
    }

    /** A device that has dropped a neighbour may have dropped its counter too (section 8), and then takes any. */
    @Then("unless the device answers it, it does not answer {command} from {peer}{clauses}")
    public void refusesUnlessForgotten(Command command, Peer peer, String clauses) {
        if (exchanges.awaitAnswer(exchanges.subject(), peers.answerWindow()).isEmpty()) {
            expectNoAnswer(exchanges.send(peer, command, clauses));
        }
    }

    /** An accept that the device ignores for its content need not raise the stored counter. */
    @Then("if the device took the accept, it does not answer {command} from {peer}{clauses}")
    public void refusesIfAcceptTaken(Command command, Peer peer, String clauses) {
        SentMessage request = exchanges.send(peer, command, clauses);
        Optional<HeardMessage> answer = exchanges.awaitAnswer(request, peers.answerWindow());
        if (answer.isEmpty() || tookAcceptFrom(peer)) {
            expectNoAnswer(request);
        }
    }

    private boolean tookAcceptFrom(Peer peer) {
        boolean answered = peers.sent().stream()
                .filter(sent ->
                        sent.peer().equals(peer) && sent.datagram().message().accepts())
                .anyMatch(accept -> peers.heard.all().stream().anyMatch(heard -> exchanges.respondsTo(heard, accept)));
        return answered
                || (peers.session().profile().has(Names.ADVERTISEMENTS)
                        && reports.next(peer)
                                .filter(LinkReports.Report::outgoing)
                                .isPresent());
    }

    private void expectNoAnswer(SentMessage request) {
        long window = peers.answerWindow();
        exchanges.awaitAnswer(request, window).ifPresent(answer -> {
            keepAlive.requireCounterKept(request);
            refuse(answer, request, "no answer" + peers.within(window));
        });
        // Later, only the Response tells an answer to this request from one to its twin.
        peers.session()
                .checkAtEnd(() -> peers.heard.since(request.mark()).stream()
                        .filter(heard -> exchanges.respondsTo(heard, request))
                        .forEach(answer -> refuse(answer, request, "no answer")));
    }

    @Then("the device does not accept it")
    public void doesNotAccept() {
        SentMessage request = exchanges.subject();
        peers.expectNone(
                "no accept",
                request.mark(),
                peers.answerWindow(),
                heard -> heard.message().accepts() && exchanges.respondsTo(heard, request));
    }

    static void refuse(HeardMessage answer, SentMessage request, String expected) {
        String delay = Durations.format(answer.time() - request.mark().time());
        throw new Unmet(expected, answer.message().title() + " after " + delay, answer.output());
    }

    @When("{peer} sends data that the link layer has secured")
    public void sendsSecuredData(Peer peer) {
        securedData = exchanges.sendSecuredData(peer);
    }

    @Then("the device sends {peer} a Link Reject")
    public void sendsReject(Peer peer) {
        peers.expect("Link Reject", securedData, peers.answerWindow(), heard -> rejects(heard, peer));
    }

    @Then("the device sends {peer} no Link Reject")
    public void sendsNoReject(Peer peer) {
        peers.expectNone(
                "no Link Reject for a neighbour that has a link",
                securedData,
                peers.answerWindow(),
                heard -> rejects(heard, peer));
    }

    /** A node may drop a link whenever it likes, but its next Advertisement then says so (section 3). */
    @Then("the device sends {peer} no Link Reject, unless it has ended their link")
    public void sendsNoRejectWhileLinked(Peer peer) {
        if (peers.heard
                        .await(securedData, peers.answerWindow(), heard -> rejects(heard, peer))
                        .isPresent()
                && reports.next(peer).filter(LinkReports.Report::incoming).isPresent()) {
            sendsNoReject(peer);
        }
    }

    private static boolean rejects(HeardMessage heard, Peer peer) {
        return heard.isFor(peer) && heard.message().is(Command.LINK_REJECT);
    }
}
