package dev.meshcert.mle.steps;

import dev.meshcert.bench.Undecided;
import dev.meshcert.mle.wire.AuxHeader;
import io.cucumber.java.en.Given;

/** Ends a scenario as not applicable where the device's declared values rule it out. */
public final class Preconditions {
    private final Neighbourhood world;

    public Preconditions(Neighbourhood world) {
        this.world = world;
    }

    @Given("the device uses MLE security")
    public void usesSecurity() {
        requireSecurity(world);
    }

    static void requireSecurity(Neighbourhood world) {
        if (!world.network().isSecured()) {
            throw Undecided.notApplicable("the device declares that it does not use MLE security");
        }
    }

    static void requireAuthentication(Neighbourhood world) {
        requireSecurity(world);
        if (world.network().securityLevel() == AuxHeader.ENCRYPTION_ONLY) {
            throw Undecided.notApplicable("the device declares security level 4, which has no MIC");
        }
    }

    static void requireLinks(Neighbourhood world, int count) {
        long most = new Capacity(world).most();
        if (most < count) {
            throw Undecided.notApplicable("the device declares that it accepts at most " + most + " links");
        }
    }
}
