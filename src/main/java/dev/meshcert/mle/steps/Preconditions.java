package dev.meshcert.mle.steps;

import dev.meshcert.bench.Undecided;
import io.cucumber.java.en.Given;

/** Ends a scenario as not applicable where the device's declared values rule it out. */
public final class Preconditions {
    private final Peers peers;

    public Preconditions(Peers peers) {
        this.peers = peers;
    }

    @Given("the device uses MLE security")
    public void usesSecurity() {
        requireSecurity(peers);
    }

    static void requireSecurity(Peers peers) {
        if (!peers.network().isSecured()) {
            throw Undecided.notApplicable("the device declares that it does not use MLE security");
        }
    }

    static void requireAuthentication(Peers peers) {
        requireSecurity(peers);
        if (!peers.network().isAuthenticated()) {
            throw Undecided.notApplicable("the device declares security level 4, which has no MIC");
        }
    }

    static void requireLinks(Peers peers, int count) {
        long most = new Capacity(peers).most();
        if (most < count) {
            throw Undecided.notApplicable("the device declares that it accepts at most " + most + " links");
        }
    }
}
