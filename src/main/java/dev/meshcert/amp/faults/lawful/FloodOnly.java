package dev.meshcert.amp.faults.lawful;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.stack.Parts;
import dev.meshcert.amp.stack.RoutingTable;
import dev.meshcert.amp.stack.RoutingTable.Route;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.device.Fields;
import java.util.Optional;

/** A node that leaves out the routing algorithm (section 2.4.4). */
public final class FloodOnly extends Parts {
    public FloodOnly(Fields settings) {
        super(settings);
    }

    @Override
    public boolean has(String capability) {
        return !capability.equals(Terms.ROUTING);
    }

    @Override
    public RoutingTable routingTable(RoutingTable.Context context) {
        return new RoutingTable(context) {
            @Override
            public Optional<Route> find(Address destination) {
                return Optional.empty();
            }
        };
    }
}
