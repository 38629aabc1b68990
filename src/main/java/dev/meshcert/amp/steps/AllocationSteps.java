package dev.meshcert.amp.steps;

import dev.meshcert.amp.contract.Recommendation;
import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Output;
import dev.meshcert.text.Durations;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.List;
import java.util.function.Predicate;

/** The device as a parent. The suite keeps its own books of the device's pools, from the messages alone. */
public final class AllocationSteps {
    private static final Message REQUEST =
            new Message.Signal(MessageType.HELLO, Address.UNSPECIFIED, Address.UNSPECIFIED);

    private final Peers peers;
    private final Expectations expectations;
    private final Session session;
    private AddressSet freeBeforeOffer = AddressSet.EMPTY;
    private AddressSet previousOffer = AddressSet.EMPTY;
    private AddressSet offer = AddressSet.EMPTY;

    public AllocationSteps(Peers peers, Expectations expectations) {
        this.peers = peers;
        this.expectations = expectations;
        this.session = peers.session;
    }

    @When("{peer} asks for addresses")
    public void asks(Peer peer) {
        peers.send(peer, REQUEST);
    }

    @Deprecated
    @When("{peer} and then {peer} ask for addresses in the same instant")
    public void askTogether(Peer first, Peer second) {
        askTogether(List.of(first.name, second.name));
    }

    @When("{names} ask for addresses in one instant, in that order")
    public void askTogether(List<String> names) {
        session.profile().require(Controls.BATCH);
        peers.stimulus(session.injectTogether(
                names,
                names.stream()
                        .map(name -> peers.frame(peers.peer(name), REQUEST))
                        .toList()));
    }

    /** Any advertisement, even an empty one. */
    @When("the device answers {peer} with an advertisement")
    public void advertises(Peer peer) {
        note(peer, expectations.expect("a POOL_ADVERTISEMENT for " + peer, peers.reply(), advertisementFor(peer)));
    }

    /** Silence counts as an empty offer. */
    @When("{peer} asks for addresses, and may get no answer")
    public void asksInVain(Peer peer) {
        asks(peer);
        note(
                peer,
                expectations
                        .find(peers.reply(), peers.heard.where(advertisementFor(peer)))
                        .flatMap(peers.heard::of)
                        .map(heard -> heard.message().pools())
                        .orElse(List.of()));
    }

    private static Predicate<HeardMessage> advertisementFor(Peer peer) {
        return heard -> heard.isOn(peer) && heard.message().is(MessageType.POOL_ADVERTISEMENT);
    }

    @Then("the device offers {peer} some pools")
    public void offers(Peer peer) {
        boolean second = peers.all().stream().anyMatch(other -> !other.equals(peer) && !other.offered.isEmpty());
        expectations.presuming(
                second ? Recommendation.SECOND_OFFERS : Recommendation.OFFERS,
                () -> note(
                        peer,
                        expectations.expect(
                                "a POOL_ADVERTISEMENT with pools for " + peer,
                                peers.reply(),
                                heard -> isOffer(peer, heard))));
    }

    static boolean isOffer(Peer peer, HeardMessage heard) {
        return heard.isOn(peer)
                && heard.message().is(MessageType.POOL_ADVERTISEMENT)
                && !AddressSet.of(heard.message().pools()).isEmpty();
    }

    void note(Peer peer, HeardMessage advertisement) {
        note(peer, advertisement.message().pools());
    }

    private void note(Peer peer, List<Pool> pools) {
        peer.offered = AddressSet.EMPTY;
        freeBeforeOffer = peers.free();
        previousOffer = offer;
        offer = AddressSet.of(pools);
        peer.offered = offer;
    }

    @Given("{peer} has been offered pools")
    public void hasBeenOffered(Peer peer) {
        asks(peer);
        offers(peer);
    }

    @When("{peer} accepts")
    public void accepts(Peer peer) {
        peers.send(peer, new Message.Signal(MessageType.POOL_ACCEPTED, peer.address(), peers.device));
    }

    @Then("the device assigns {peer} some pools")
    public void assigns(Peer peer) {
        expectations.presuming(Recommendation.ASSIGNMENTS, () -> noteAssignment(peer));
    }

    private void noteAssignment(Peer peer) {
        AddressSet pools = AddressSet.of(expectations
                .expect(
                        "a POOL_ASSIGNED with pools for " + peer,
                        peers.reply(),
                        heard -> heard.isOn(peer)
                                && heard.message().is(MessageType.POOL_ASSIGNED)
                                && !AddressSet.of(heard.message().pools()).isEmpty())
                .message()
                .pools());
        peer.offered = AddressSet.EMPTY;
        peer.assigned = peer.assigned.plus(pools);
        peer.capacity = Peer.PLENTY;
        if (!peer.hasAddress()) {
            peer.takeAddress(pools.lowest());
        }
    }

    @Given("{peer} has become its child")
    public void becameChild(Peer peer) {
        hasBeenOffered(peer);
        accepts(peer);
        assigns(peer);
    }

    @Given("{string} has an address from the pools of {peer}")
    public void grandchild(String name, Peer child) {
        List<Pool> pools = child.assigned.minus(AddressSet.of(child.address())).pools();
        if (pools.isEmpty()) {
            throw Undecided.inconclusive("the device gave " + child + " no address to share out");
        }
        peers.nameFarNode(name, pools.get(pools.size() - 1).last());
    }

    @Then("it lists the pools that were offered")
    public void sameAsOffered() {
        expectations.check(
                offer.toString(), message -> AddressSet.of(message.pools()).equals(offer));
    }

    @Then("it lists only addresses from {pools}")
    public void listsOnly(List<Pool> pools) {
        if (expectations.lastMessage().message().pools().isEmpty()) {
            expectations.presume(Recommendation.OFFERS);
        }
        AddressSet held = AddressSet.of(pools);
        expectations.check(
                "addresses from " + held,
                message -> AddressSet.of(message.pools()).minus(held).isEmpty());
    }

    @Then("the offer holds only free addresses")
    public void onlyFree() {
        expectations.require(
                "addresses from " + freeBeforeOffer,
                offer.minus(freeBeforeOffer).isEmpty());
    }

    @Deprecated
    @Then("the offer holds no address")
    public void empty() {
        expectations.require("an empty advertisement", offer.isEmpty());
    }

    @Then("the offer is one that a lawful parent could make")
    public void lawful() {
        expectations.check(
                "assignable pools that neither overlap nor hold their sender's address",
                message -> message.source().isAssignable()
                        && AddressSet.assignable(message.pools()).isPresent()
                        && !offer.contains(message.source()));
    }

    @Then("the offer holds the highest free addresses")
    public void highest() {
        AddressSet top = freeBeforeOffer.highest(offer.count(), Integer.MAX_VALUE);
        expectations.check(top.toString(), message -> offer.equals(top));
    }

    /** Either rounding will do: that is another requirement. */
    @Then("the offer holds half of the free addresses")
    public void half() {
        long down = space() >>> 1;
        expectations.check(
                Long.toUnsignedString(down) + " addresses",
                message -> offer.count() == down || offer.count() == space() - down);
    }

    /** Says nothing on an offer that is far from half: that is another requirement. */
    @Then("the offer is not half of the free addresses rounded up")
    public void notRoundedUp() {
        if ((space() & 1) == 0) {
            throw Undecided.inconclusive("the count of free addresses is even");
        }
        long down = space() >>> 1;
        expectations.require(Long.toUnsignedString(down) + " addresses", offer.count() != down + 1);
    }

    private long space() {
        return freeBeforeOffer.count()
                + (Terms.ownAddressCounted(session.profile().settings().fields()) ? 1 : 0);
    }

    @Then("the offer is as large as the one before")
    public void asLarge() {
        expectations.check(
                Long.toUnsignedString(previousOffer.count()) + " addresses",
                message -> Long.compareUnsigned(offer.count(), previousOffer.count()) >= 0);
    }

    @Then("the offer is no larger than the one before")
    public void noLarger() {
        expectations.check(
                "at most " + Long.toUnsignedString(previousOffer.count()) + " addresses",
                message -> Long.compareUnsigned(offer.count(), previousOffer.count()) <= 0);
    }

    @When("{peer} revokes one address, the {end} that {peer} holds")
    public void revokeOne(Peer parent, Boolean lowest, Peer child) {
        AddressSet one = lowest ? AddressSet.of(child.assigned.lowest()) : child.assigned.highest(1, 1);
        peers.send(parent, new Message.PoolList(MessageType.POOL_REVOKED, parent.address(), peers.device, one.pools()));
    }

    @Then("the device revokes that address at {peer}")
    public void revokesThat(Peer child) {
        revokes(child, peers.lastSent().message().pools());
    }

    /** The notice may come in several messages, may have begun earlier, and may list more than the child holds. */
    @Then("the device revokes all that {peer} holds of {pools}")
    public void revokes(Peer child, List<Pool> invalid) {
        AddressSet due = child.assigned.within(AddressSet.of(invalid));
        if (due.isEmpty()) {
            throw Undecided.inconclusive("the device gave " + child + " none of the revoked addresses");
        }
        expectations.settle();
        AddressSet missed = due.minus(revokedAt(child, Long.MAX_VALUE));
        if (!missed.isEmpty()) {
            throw new Unmet("a POOL_REVOKED for " + child + " that covers " + missed, expectations.summary());
        }
        // Section 2.3.6 wants a POOL_REVOKED passed on immediately, which no declared reply time can stretch.
        long window = peers.model().immediately(peers.reply() + session.tolerance());
        if (peers.lastStimulusIs(MessageType.POOL_REVOKED)
                && !due.minus(revokedAt(child, peers.mark().time() + window)).isEmpty()) {
            throw new Unmet("a POOL_REVOKED for " + child + " within " + Durations.format(window), "a later one");
        }
    }

    @Then("the device revokes nothing that {peer} holds")
    public void revokesNothing(Peer child) {
        revokesNoMore(child, List.of());
    }

    @Then("the device revokes nothing that {peer} holds outside {pools}")
    public void revokesNoMore(Peer child, List<Pool> invalid) {
        AddressSet valid = child.assigned.minus(AddressSet.of(invalid));
        expectations.forbid(
                "no POOL_REVOKED for any of " + valid,
                peers.mark(),
                lists(child, MessageType.POOL_REVOKED, valid),
                output -> false);
    }

    private AddressSet revokedAt(Peer child, long until) {
        return AddressSet.of(peers.heard.all().stream()
                .filter(heard -> heard.output().time() <= until)
                .filter(heard -> heard.isOn(child) && heard.message().is(MessageType.POOL_REVOKED))
                .flatMap(heard -> heard.message().pools().stream())
                .toList());
    }

    @Then("the device assigns {peer} nothing from {pools}")
    public void assignsNothingFrom(Peer peer, List<Pool> pools) {
        AddressSet invalid = AddressSet.of(pools);
        expectations.forbid("no assignment from " + invalid, lists(peer, MessageType.POOL_ASSIGNED, invalid));
    }

    /** Offers do not count, since a parent may let one lapse and make it to another neighbour. */
    @Then("no address is assigned to two neighbours")
    public void noDuplicates() {
        for (Peer holder : peers.all()) {
            for (Peer other : peers.all()) {
                if (!other.equals(holder) && !holder.assigned.isEmpty()) {
                    Predicate<Output> twice = lists(other, MessageType.POOL_ASSIGNED, holder.assigned);
                    expectations.forbid("no second assignment of " + holder.assigned, new Mark(0, 0), twice, twice);
                }
            }
        }
    }

    private Predicate<Output> lists(Peer peer, MessageType type, AddressSet addresses) {
        return peers.heard.where(heard -> heard.isOn(peer)
                && heard.message().is(type)
                && AddressSet.of(heard.message().pools()).overlaps(addresses));
    }

    /** An empty advertisement and silence both pass. */
    @Then("{peer} is offered nothing from {pools}")
    public void offeredNothingFrom(Peer peer, List<Pool> pools) {
        AddressSet invalid = AddressSet.of(pools);
        expectations.settle();
        asks(peer);
        expectations.forbid(
                "no offer from " + invalid,
                peers.mark(),
                lists(peer, MessageType.POOL_ADVERTISEMENT, invalid),
                output -> false);
    }
}
