package dev.meshcert.amp.steps;

import dev.meshcert.amp.contract.Agent;
import dev.meshcert.amp.contract.Recommendation;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.device.Fields;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.List;

/** ZAL/DE. The algorithm is the device's own, so these steps only give it every reason to move pools. */
public final class RebalancingSteps {
    private final Peers peers;
    private final Expectations expectations;
    private final AllocationSteps allocation;

    public RebalancingSteps(Peers peers, Expectations expectations, AllocationSteps allocation) {
        this.peers = peers;
        this.expectations = expectations;
        this.allocation = allocation;
    }

    @When("the device is told to rebalance")
    public void rebalance() {
        peers.stimulus(peers.session.act(Agent.REBALANCE, Fields.NONE));
    }

    @Given("{peer} has run out of addresses")
    public void runOut(Peer peer) {
        peer.capacity = 0;
    }

    @Given("{peer} has addresses to spare")
    public void hasPlenty(Peer peer) {
        peer.capacity = Peer.PLENTY;
    }

    /** It assigns them if the device accepts. */
    @When("{peer} offers to share {pools}")
    public void offersShare(Peer donor, List<Pool> pools) {
        donor.sharing = pools;
        peers.send(donor, new Message.PoolList(MessageType.POOL_ADVERTISEMENT, donor.address(), peers.device, pools));
    }

    /** A donor may act on a neighbour's reply or on its request, so both are tried. */
    @When("the device offers to share its pools with {peer}")
    public void offersToShare(Peer peer) {
        runOut(peer);
        peer.silent = false;
        long window = peers.timer(Terms.OFFER_WAIT) + 3 * peers.reply();
        rebalance();
        if (expectations
                .find(window, peers.heard.where(heard -> AllocationSteps.isOffer(peer, heard)))
                .isEmpty()) {
            peers.send(peer, new Message.Signal(MessageType.BIN_CAPACITY_REQUEST, peer.address(), peers.device));
            expectations.presuming(
                    Recommendation.OFFERS,
                    () -> expectations.expect(
                            "an offer for " + peer + ", which has run out",
                            window,
                            heard -> AllocationSteps.isOffer(peer, heard)));
        }
        allocation.note(peer, expectations.lastMessage());
    }

    @Given("the device has shared its pools with {peer}")
    public void shared(Peer peer) {
        offersToShare(peer);
        allocation.accepts(peer);
        allocation.assigns(peer);
    }

    @When("the device agrees to take {pools} from {peer}")
    public void agrees(List<Pool> pools, Peer donor) {
        rebalance();
        expectations.settle();
        peers.send(donor, new Message.PoolList(MessageType.POOL_ADVERTISEMENT, donor.address(), peers.device, pools));
        expectations.expect(
                "a POOL_ACCEPTED for " + donor,
                peers.timer(Terms.OFFER_WAIT) + 2 * peers.reply(),
                heard -> heard.isOn(donor) && heard.message().is(MessageType.POOL_ACCEPTED));
    }

    @Given("{peer} has shared {pools} with the device")
    public void received(Peer donor, List<Pool> pools) {
        agrees(pools, donor);
        donor.gave = donor.gave.plus(AddressSet.of(pools));
        peers.send(donor, new Message.PoolList(MessageType.POOL_ASSIGNED, donor.address(), peers.device, pools));
        expectations.settle();
    }

    /** The draft does not say whether the node's own address is part of it. */
    @Then("it reports the count of free addresses")
    public void reportsFree() {
        long free = peers.free().count();
        expectations.check(
                "the capacity " + Long.toUnsignedString(free),
                message -> message instanceof Message.Capacity reply
                        && (reply.capacity() == free || reply.capacity() == free + 1));
    }
}
