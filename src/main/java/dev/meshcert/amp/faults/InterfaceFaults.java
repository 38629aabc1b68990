package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.misreporting;
import static dev.meshcert.amp.wire.Address.UNSPECIFIED;

import dev.meshcert.amp.contract.Agent;

/** Faults in the services to the application (section 1.3). */
final class InterfaceFaults {
    private InterfaceFaults() {}

    static void addTo(FaultList faults) {
        faults.add(
                "distance-is-hop-count",
                "AMP-1.3-d2",
                "It tells the application one hop too few.",
                misreporting(
                        Agent.LOCATED, fields -> fields.with(Agent.HOPS, Math.max(0, fields.number(Agent.HOPS) - 1))));
        faults.add(
                "address-untold",
                "AMP-1.3-d3",
                "It never tells the application an address.",
                misreporting(Agent.ADDRESS, fields -> fields.with(Agent.VALUE, UNSPECIFIED.hex())));
    }
}
