package dev.meshcert.amp.faults.lawful;

import dev.meshcert.amp.stack.RoutingTable;
import dev.meshcert.amp.stack.RoutingTable.Route;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import java.util.Optional;

/** Routes revoked addresses to nowhere (section 2.4.3). */
public final class DropsRevoked extends RoutingTable {
    public static final Route NOWHERE = new Route(Integer.MAX_VALUE, 1);
    private AddressSet revoked = AddressSet.EMPTY;

    public DropsRevoked(Context context) {
        super(context);
    }

    @Override
    public void removeTo(AddressSet addresses) {
        super.removeTo(addresses);
        revoked = revoked.plus(addresses);
    }

    @Override
    public Optional<Route> use(Address destination) {
        return super.use(destination).or(() -> Optional.of(NOWHERE).filter(route -> revoked.contains(destination)));
    }
}
