package dev.meshcert.amp.stack;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.AddressSet;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.WireFormat;
import dev.meshcert.device.Fields;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The reference's timers, options and small policies. One serves any number of nodes; a subclass makes another node. */
public class Parts {
    private final Fields settings;
    private final WireFormat format;

    public Parts(Fields settings) {
        this.settings = settings;
        this.format = Terms.wireFormat(settings);
    }

    public final Fields settings() {
        return settings;
    }

    public final WireFormat format() {
        return format;
    }

    public boolean has(String capability) {
        return true;
    }

    public Timing timing() {
        return Timing.REFERENCE;
    }

    /** Whether a child chooses as soon as every neighbour has answered. */
    public boolean choosesEarly() {
        return true;
    }

    /** Section 2.3.3: the offer with the most addresses. Among equals, the earliest. */
    public Optional<Offer> choose(List<Offer> offers) {
        return offers.stream()
                .max(Comparator.comparing(offer -> offer.addresses().count(), Long::compareUnsigned));
    }

    /** Section 2.3.4: half of the available space, rounded down, from the top, as far as one message can list it. */
    public AddressSet share(AddressSet available) {
        long space = available.count() + (Terms.ownAddressCounted(settings) ? 1 : 0);
        return available.highest(space >>> 1, PoolList.MAX_POOLS);
    }

    public RoutingTable routingTable(RoutingTable.Context context) {
        return new RoutingTable(context);
    }

    /** Whether a discovery is flooded even when there is a route for it (sections 2.4.1 and 2.4.4). */
    public boolean floodsEveryDiscovery() {
        return false;
    }

    /** ZAL/DE: whether a neighbour that asks for the node's capacity is offered pools. */
    public boolean sharesWhenAsked() {
        return true;
    }

    /** Section 2.3.5: the fewest available addresses with which a node is content. */
    public long targetCapacity() {
        return 12;
    }

    public int hopLimit() {
        return 64;
    }

    /** The hop limit for each try of a route discovery, counting from 0. */
    public int discoveryHopLimit(int attempt) {
        return hopLimit();
    }
}
