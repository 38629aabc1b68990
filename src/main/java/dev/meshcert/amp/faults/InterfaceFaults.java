package dev.meshcert.amp.faults;

import static dev.meshcert.amp.wire.Address.UNSPECIFIED;

import dev.meshcert.amp.contract.Agent;

/** Faults in the services to the application (section 1.3). */
final class InterfaceFaults {
    private InterfaceFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("AMP-1.3-d2");
        faults.add("distance-is-hop-count", "It tells the application one hop too few.")
                .misreports(
                        Agent.LOCATED, fields -> fields.with(Agent.HOPS, Math.max(0, fields.number(Agent.HOPS) - 1)));

        faults.breaking("AMP-1.3-d3");
        faults.add("address-untold", "It never tells the application an address.")
                .misreports(Agent.ADDRESS, fields -> fields.with(Agent.VALUE, UNSPECIFIED.hex()));
    }
}
