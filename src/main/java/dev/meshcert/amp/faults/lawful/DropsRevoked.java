package dev.meshcert.amp.faults.lawful;

import dev.meshcert.amp.stack.RoutingTable;
import dev.meshcert.amp.stack.RoutingTable.Route;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import java.util.Optional;
import java.util.function.IntSupplier;

/** Routes revoked addresses to nowhere (section 2.4.3), until the next assignment may have made them valid again. */
public final class DropsRevoked extends RoutingTable {
    public static final Route NOWHERE = new Route(Integer.MAX_VALUE, 1);
    private final IntSupplier assignments;
    private int assignmentsBefore;
    private AddressSet revoked = AddressSet.EMPTY;

    /** @param assignments counts those to and by the node */
    public DropsRevoked(Context context, IntSupplier assignments) {
        super(context);
        this.assignments = assignments;
    }

    @Override
    public void removeTo(AddressSet addresses) {
        super.removeTo(addresses);
        revoked = stillRevoked().plus(addresses);
        assignmentsBefore = assignments.getAsInt();
    }

    private AddressSet stillRevoked() {
        return assignments.getAsInt() == assignmentsBefore ? revoked : AddressSet.EMPTY;
    }

    @Override
    public Optional<Route> use(Address destination) {
        return super.use(destination)
                .or(() -> Optional.of(NOWHERE).filter(route -> stillRevoked().contains(destination)));
    }
}
