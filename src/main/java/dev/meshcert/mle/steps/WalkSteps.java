package dev.meshcert.mle.steps;

import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Fields;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.model.MleModel;
import dev.meshcert.mle.wire.Command;
import io.cucumber.java.en.When;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Steps that assert nothing, and of which random walks are made. The model judges what the device does. */
public final class WalkSteps {
    private final Peers peers;
    private final Exchanges exchanges;
    private final ParameterValues values;
    private final Session session;
    private final MleModel model;
    private long challengesBeforeOrder = -1;

    public WalkSteps(Peers peers, Exchanges exchanges, ParameterValues values) {
        this.peers = peers;
        this.exchanges = exchanges;
        this.values = values;
        session = peers.session();
        model = peers.model();
    }

    @When("{long} ms pass(es)")
    public void timePasses(long millis) {
        session.waitFor(millis);
    }

    @When("{peer} waits for an answer")
    public void awaitsAnswer(Peer peer) {
        waitUntil(peers.answerWindow() + 1, () -> !model.owesAnswerTo(peer.address()));
    }

    @When("the neighbours wait for the device's request")
    public void awaitRequest() {
        waitUntil(peers.answerWindow(), () -> model.challengesSent() > challengesBeforeOrder);
    }

    @When("the neighbours wait for an Advertisement")
    public void awaitAdvertisement() {
        long settled = Math.max(peers.settledAt(), session.now());
        long window = settled - session.now() + session.profile().timer(Names.ADVERTISEMENT) + peers.responseTime();
        waitUntil(window, () -> model.lastAdvertisedAt() > settled);
    }

    private void waitUntil(long window, BooleanSupplier done) {
        if (!done.getAsBoolean()) {
            session.await(session.mark(), window, output -> Optional.of(output).filter(any -> done.getAsBoolean()));
        }
    }

    @When("{peer} accepts if it is challenged{clauses}")
    public void acceptsIfChallenged(Peer peer, String clauses) {
        if (model.awaitsAnswerFrom(peer.address())) {
            exchanges.sendAside(peer, Command.LINK_ACCEPT, clauses);
        }
    }

    @When("{peer} replays {command} that it has sent")
    public void replays(Peer peer, Command command) {
        exchanges.replay(peer.last(command)
                .orElseThrow(() -> Undecided.inconclusive(peer.name() + " has sent no " + command.title())));
    }

    @When("the device is told to ask {peer} for a link")
    public void ordersRequest(Peer peer) {
        order(peer.address());
    }

    @When("the device is told to ask all nodes for a link")
    public void ordersRequestToNodes() {
        order(Ipv6Address.ALL_NODES);
    }

    @When("the device is told to ask all routers for a link")
    public void ordersRequestToRouters() {
        order(Ipv6Address.ALL_ROUTERS);
    }

    private void order(Ipv6Address destination) {
        challengesBeforeOrder = model.challengesSent();
        exchanges.order(destination);
    }

    @When("the device is told to ask {peer} for the network parameters")
    public void ordersParameterRequest(Peer peer) {
        peers.act(
                Names.REQUEST_PARAMETERS,
                Fields.of(Names.DESTINATION, peer.address().bytes()));
    }

    @When("the device is told to announce a new {string} with a delay of {long} ms")
    public void ordersAnnouncement(String title, long delay) {
        peers.act(
                Names.SET_PARAMETER,
                ParameterValues.asFields(
                        values.next(ParameterValues.idOf(title)).withDelay(delay)));
    }

    @When("the device is told to report its other keys")
    public void ordersKeyCheck() {
        peers.act(Names.KEY_CHECK, Fields.NONE);
    }
}
