package dev.meshcert.amp.model;

import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.AddressSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the model knows of the device just now, for drawing moves that get somewhere. On a bare rig it is nothing. */
public final class DeviceView {
    private final @Nullable NodeModel model;

    DeviceView(@Nullable NodeModel model) {
        this.model = model;
    }

    /** Whether only a restart lets the model judge the device fully again. */
    public boolean needsRestart() {
        return model != null && !model.isRunning();
    }

    public boolean isAddressInDoubt() {
        return model != null && !model.node.own.isNone() && (!model.node.own.isCertain() || model.node.own.isAtRisk());
    }

    public boolean hasNoAddress() {
        return model != null && model.node.own.isNone();
    }

    public AddressSet held() {
        return model == null ? AddressSet.EMPTY : model.node.pools.held();
    }

    public AddressSet receivedOver(int link) {
        return model == null ? AddressSet.EMPTY : model.node.pools.receivedOver(link);
    }

    public AddressSet reservedFor(int link) {
        return model == null ? AddressSet.EMPTY : model.node.pools.reservedFor(link);
    }

    public AddressSet assignedTo(int link) {
        return model == null ? AddressSet.EMPTY : model.node.pools.assignedTo(link);
    }

    /** Whether every lawful device knows the neighbour on the link, and carries data for it. */
    public boolean carriesTraffic(int link) {
        Neighbour neighbour = model == null ? null : model.node.neighbours.get(link);
        return model == null || (neighbour != null && neighbour.carriesTraffic(model.node.clock));
    }

    /** The destination of each datagram that awaits its acknowledgement. */
    public List<Address> unacknowledged() {
        return model == null ? List.of() : model.codes().destinations();
    }

    /** The oldest first. */
    public List<Integer> codesInFlightTo(Address destination) {
        return model == null ? List.of() : model.codes().inFlightTo(destination);
    }

    /** How long the device may take where the draft says "immediately", or the fallback if the model cannot tell. */
    public long immediately(long otherwise) {
        return model == null ? otherwise : model.node.clock.immediately();
    }
}
