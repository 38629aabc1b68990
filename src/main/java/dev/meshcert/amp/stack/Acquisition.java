package dev.meshcert.amp.stack;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.device.Timers;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** ZAL/AQ, the child's side (section 2.3.3): rounds of requests, ever further apart, until one brings an address. */
final class Acquisition {
    private final Node node;
    private final Runnable onJoined;
    private final Set<Integer> awaited = new HashSet<>();
    private final List<Offer> offers = new ArrayList<>();
    private final List<Timers.Timer> timers = new ArrayList<>();
    private boolean collecting;
    private @Nullable Offer accepted;

    Acquisition(Node node, Runnable onJoined) {
        this.node = node;
        this.onJoined = onJoined;
    }

    void begin() {
        beginRound(2 * node.parts.timing().offerWait());
    }

    /** The initial node has no one to ask (section 2.3). */
    void beginWith(AddressSet addresses) {
        join(PoolLedger.CONFIGURED, addresses);
    }

    void stop() {
        timers.forEach(Timers.Timer::cancel);
        timers.clear();
        awaited.clear();
        offers.clear();
        collecting = false;
        accepted = null;
    }

    private void beginRound(long length) {
        stop();
        Timing timing = node.parts.timing();
        long bounded = Math.min(length, timing.helloInterval());
        collecting = true;
        timers.add(node.timers.after(timing.offerWait(), this::stopCollecting));
        timers.add(node.timers.after(bounded, () -> beginRound(2 * bounded)));
        node.domainLinks().forEach(this::ask);
    }

    /** A new link is asked at once, unless another offer is about to be assigned. */
    void linkUp(Link link) {
        if (collecting) {
            ask(link);
        } else if (accepted == null) {
            begin();
        }
    }

    private void ask(Link link) {
        awaited.add(link.number());
        node.send(link, new Message.Signal(MessageType.HELLO, Address.UNSPECIFIED, Address.UNSPECIFIED));
    }

    void advertised(Link link, Message advertisement) {
        if (!collecting) {
            if (advertisement.pools().isEmpty()) {
                withdraw(link);
            }
            return;
        }
        offers.removeIf(offer -> offer.link() == link.number());
        AddressSet.assignable(advertisement.pools())
                .filter(addresses -> advertisement.source().isValid())
                .ifPresent(addresses -> offers.add(new Offer(link.number(), advertisement.source(), addresses)));
        awaited.remove(link.number());
        if (awaited.isEmpty() && node.parts.choosesEarly()) {
            stopCollecting();
        }
    }

    /** Section 2.3.6: a revocation can overtake an offer. */
    void revoked(Link link, AddressSet addresses) {
        if (offers.stream()
                .anyMatch(offer ->
                        offer.link() == link.number() && offer.addresses().overlaps(addresses))) {
            withdraw(link);
        }
    }

    /** The link's offer no longer stands. If it was the chosen one, the next best takes its place. */
    void withdraw(Link link) {
        offers.removeIf(offer -> offer.link() == link.number());
        if (isAccepted(link)) {
            acceptBest();
        }
    }

    private void stopCollecting() {
        if (collecting) {
            collecting = false;
            acceptBest();
        }
    }

    private void acceptBest() {
        Offer best = node.parts.choose(offers).orElse(null);
        accepted = best;
        if (best != null) {
            node.send(
                    node.link(best.link()),
                    new Message.Signal(MessageType.POOL_ACCEPTED, Address.UNSPECIFIED, best.parent()));
        } else if (node.address().isUnspecified() && node.parts.has(Terms.TEMPORARY_ADDRESS)) {
            node.changeAddress(new Address(
                    node.platform.random().nextLong(Address.FIRST_TEMPORARY.bits(), Address.INVALID.bits())));
        }
    }

    /** While offers are open, a HELLO from a temporary address would turn one down (section 2.3.4). */
    boolean isBargaining() {
        return collecting || accepted != null;
    }

    private boolean isAccepted(Link link) {
        return accepted != null && accepted.link() == link.number();
    }

    void assigned(Link link, Message assignment) {
        if (isAccepted(link)) {
            AddressSet.assignable(assignment.pools()).ifPresent(addresses -> join(link.number(), addresses));
        }
    }

    private void join(int parentLink, AddressSet addresses) {
        stop();
        node.pools.take(parentLink, addresses);
        node.pools.keepForItself(AddressSet.of(addresses.lowest()));
        node.changeAddress(addresses.lowest());
        // This frees what the other neighbours have reserved, and opens the gateways (section 2.6).
        for (Link link : node.links.values()) {
            if (link.number() != parentLink) {
                node.signal(link, MessageType.HELLO);
            }
        }
        onJoined.run();
    }
}
