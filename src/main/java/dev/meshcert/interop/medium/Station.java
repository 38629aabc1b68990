package dev.meshcert.interop.medium;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Device;
import dev.meshcert.device.SimulatedDevice;
import dev.meshcert.device.Stack;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A device's place on the medium. */
public final class Station {
    /** What the medium can know of a device's time. */
    enum Clock {
        /** Stepped, and it tells when it next acts. */
        ANNOUNCED,
        /** Stepped, but only stepping shows when it acts. */
        BLIND,
        REAL
    }

    private final String name;
    final int index;
    final Device device;
    final Clock clock;

    /** The device's time minus the medium's. It means nothing on a real clock. */
    final long offset;

    final List<OneWayLink> wires = new ArrayList<>();
    boolean running;
    long wakeUp = Stack.NEVER;

    @Nullable
    Ipv6Address address;

    Station(String name, int index, Device device, long now) {
        this.name = name;
        this.index = index;
        this.device = device;
        this.offset = device.now() - now;
        if (!device.greeting().steppedClock()) {
            clock = Clock.REAL;
        } else {
            clock = device instanceof SimulatedDevice ? Clock.ANNOUNCED : Clock.BLIND;
        }
    }

    public String name() {
        return name;
    }

    public boolean isRunning() {
        return running;
    }

    /** On a shared medium, lets IPv6 unicasts find this station. */
    public void listenOn(Ipv6Address unicast) {
        address = unicast;
    }

    /** Its outgoing wires, cut or not, in the order of their link numbers. */
    public List<OneWayLink> wires() {
        return Collections.unmodifiableList(wires);
    }

    public Optional<OneWayLink> wireTo(Station other) {
        return wires.stream().filter(wire -> wire.to().equals(other)).findFirst();
    }

    long time() {
        return device.now() - offset;
    }

    long nextDeadline() {
        long deadline = device instanceof SimulatedDevice simulated ? simulated.nextDeadline() : Stack.NEVER;
        return deadline == Stack.NEVER ? deadline : deadline - offset;
    }
}
