package dev.meshcert.amp.model;

import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.GOODBYE_ACK;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.model.Obligations;
import dev.meshcert.model.RecentMap;
import dev.meshcert.protocol.Profile;
import java.util.Map;
import java.util.TreeMap;

/** What the rules of one node share: its links, address, pools and routes as far as they are known, and its duties. */
final class NodeState {
    /** A duty to send a type of message on a link. */
    record Duty(MessageType type, int link) {}

    final Profile profile;
    final Clock clock;
    final boolean routing;
    final Map<Integer, Neighbour> neighbours = new TreeMap<>();
    final OwnAddress own;
    final PoolBeliefs pools;
    final RouteBeliefs routes;

    /** Duties whose neglect leaves the device's state unknown. */
    final Obligations<Duty> duties = new Obligations<>();

    /** Duties whose neglect changes nothing else. */
    final Obligations<Duty> courtesies = new Obligations<>();

    /** When something last happened that may cost a message on its way through the device. */
    long upheavalAt = Clock.LONG_AGO;

    /** The device has met what the draft does not provide for, or has broken a rule, so its state is unknown. */
    boolean lost;

    private final RecentMap<Address, Boolean> leavers = new RecentMap<>(256);

    NodeState(Profile profile, Clock clock) {
        this.profile = profile;
        this.clock = clock;
        routing = profile.has(Terms.ROUTING);
        own = new OwnAddress(clock);
        pools = new PoolBeliefs(clock, (int) profile.number(Terms.POOLS));
        routes = new RouteBeliefs(
                clock, routing, Terms.routeAlwaysMoves(profile.settings().fields()));
    }

    /** The neighbour with this address has gone, so the device may take the address for revoked. */
    void noteLeft(Address address) {
        leavers.renew(address, true);
    }

    boolean hasLeft(Address address) {
        return leavers.containsKey(address);
    }

    int knownNeighbours() {
        int count = 0;
        for (Neighbour neighbour : neighbours.values()) {
            count += neighbour.up && neighbour.known ? 1 : 0;
        }
        return count;
    }

    /** The id for a duty that rests on the device having its address. */
    String unlessGivenUp(String rule) {
        return own.isAtRisk() ? "AMP-2.3.6-d3" : rule;
    }

    /** The rule that the device broke if it reacted to a message that it had to drop just before. */
    String blame(Neighbour neighbour, MessageType cause, String otherwise) {
        Neighbour.Dropped dropped = neighbour.dropped;
        return dropped != null && dropped.message().is(cause) && !clock.isSettled(dropped.time())
                ? dropped.rule()
                : otherwise;
    }

    /** Likewise for a loss of pools, which a false revocation on any link may have caused. */
    String blameRevocation(String otherwise) {
        String rule = otherwise;
        for (Neighbour neighbour : neighbours.values()) {
            rule = blame(neighbour, GOODBYE, blame(neighbour, POOL_REVOKED, rule));
        }
        return rule;
    }

    /** The neighbour has shown an address. Only one that the device met in an acquisition has a lasting route. */
    void meet(Neighbour neighbour, Address address, boolean certain, boolean lasting) {
        if (!address.equals(neighbour.address)) {
            forgetAddress(neighbour);
        }
        // A device may well refuse a neighbour whose address, by its own books, nobody or somebody else has.
        boolean plausible = !pools.wasRevoked(address)
                && (!pools.held().contains(address)
                        || (!address.equals(own.value())
                                && pools.linkOf(address).isPresent()))
                && neighbours.values().stream()
                        .noneMatch(other -> !other.equals(neighbour) && other.up && other.address.equals(address));
        boolean known = (certain && plausible) || neighbour.known;
        if (known != neighbour.known) {
            neighbour.changedAt = clock.now;
        }
        if (certain) {
            leavers.remove(address);
        }
        neighbour.address = address;
        neighbour.known = known;
        neighbour.asking &= !certain;
        neighbour.mayBeCalled(address);
        routes.meet(
                address,
                neighbour.link,
                certain && plausible && own.isCertain(),
                lasting && !neighbour.gateway,
                knownNeighbours());
        if (!plausible) {
            neighbours.values().stream()
                    .filter(other -> other.address.equals(address))
                    .forEach(other -> other.known = false);
        }
    }

    /** The device may or may not go on knowing the neighbour by its address, and routing over its link. */
    void forgetAddress(Neighbour neighbour) {
        neighbour.known = false;
        neighbour.open = false;
        neighbour.changedAt = clock.now;
        routes.doubt(destination -> true, link -> link == neighbour.link);
    }

    /** Nothing is owed on a link that is gone, or whose far end has changed. */
    void waive(Neighbour neighbour) {
        duties.waiveIf(duty -> duty.link() == neighbour.link);
        courtesies.waiveIf(duty -> duty.link() == neighbour.link);
    }

    /** The node's address or pools are changing, and what it was about to do may come to nothing. */
    void upheaval() {
        upheavalAt = clock.now;
        duties.waiveIf(duty -> duty.type() != POOL_REVOKED);
        courtesies.waiveIf(duty -> duty.type() != GOODBYE_ACK);
    }

    /** The device has either its address or none. */
    void doubtAddress() {
        if (!own.isNone()) {
            own.doubt();
            pools.blurAll();
            routes.doubt(destination -> true, link -> true);
            neighbours.values().forEach(neighbour -> neighbour.open = false);
            upheaval();
        }
    }
}
