package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.model.UmeshModel;
import dev.meshcert.umesh.wire.Tid;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.Optional;

/** The ways in which a scenario sets the device and its neighbours up. */
public final class StartSteps {
    private final Session session;
    private final Declarations declared;
    private final DeviceUnderTest device;
    private final Peers peers;

    public StartSteps(Session session, Declarations declared, DeviceUnderTest device, Peers peers) {
        this.session = session;
        this.declared = declared;
        this.device = device;
        this.peers = peers;
    }

    @Given("the device is running")
    public void running() {
        device.start(Fields.NONE);
    }

    @Deprecated
    @Given("the device and its neighbours are set to speak in mode {int}")
    public void speakingIn(int mode) {
        device.start(Fields.of(Field.MODE, declared.mode(mode)));
    }

    @Given("the device is power-cycled")
    public void powerCycled() {
        session.profile().require(Controls.REBOOT);
        session.reboot();
        device.startWith(device.configuration());
    }

    @Given("the device is reset to its factory state, and started as before")
    public void wiped() {
        session.profile().require(Controls.RESET);
        session.factoryReset();
        device.startWith(device.configuration());
    }

    @Given("the device is running with its factory defaults")
    public void runningWithDefaults() {
        session.profile().require(Controls.CONFIGURE);
        device.startWith(Fields.NONE);
    }

    @Given("^the device is set to refuse (plain|CRC-only) packets$")
    public void refusing(String kind) {
        device.startWithOption(refusal(kind));
    }

    @Then("^the device can be set to refuse (plain|CRC-only) packets$")
    public void canRefuse(String kind) {
        device.tryStart(refusal(kind)).ifPresent(reason -> {
            throw new Unmet("an option to refuse " + kind + " packets", "the answer that it cannot: " + reason);
        });
        device.tid();
    }

    /** The fields are those of the agent's {@code start}. */
    @Given("the device is running with {string}")
    public void runningWith(String configuration) {
        Fields changes = Fields.NONE;
        for (String field : configuration.split(" ", -1)) {
            int equals = field.indexOf('=');
            if (equals < 1) {
                throw new IllegalArgumentException("'" + field + "' is not NAME=VALUE");
            }
            changes = changes.with(field.substring(0, equals), field.substring(equals + 1));
        }
        session.profile().require(Controls.CONFIGURE);
        if (device.tryStart(changes).isPresent()) {
            // The options are SHOULDs, and a device need not take every period.
            device.start(changes.without(Field.PLAIN, Field.CRC, Field.ROTATION, Field.GRACE));
        }
    }

    /** Waits until the device has reacted to all that it was given, or its time for that is over. */
    @When("the device catches up")
    public void catchesUp() {
        UmeshModel model = device.model();
        long window = Math.max(model.lastDeadline(), session.now() + declared.reaction()) - session.now() + 1;
        var unused = session.await(
                session.mark(),
                window,
                output -> Optional.of(output)
                        .filter(any -> model.backlog() == 0 && model.lastDeadline() < session.now()));
    }

    @When("{long} ms pass")
    public void timePasses(long millis) {
        session.waitFor(millis);
    }

    static Fields refusal(String kind) {
        return Fields.of(kind.equals("plain") ? Field.PLAIN : Field.CRC, false);
    }

    @Given("the device is started again, set to take all modes")
    public void restartedPermissive() {
        session.factoryReset();
        device.start(Fields.NONE);
    }

    @Given("the device is started again, set to refuse CRC-only packets")
    public void restartedRefusingCrc() {
        session.factoryReset();
        refusing("CRC-only");
    }

    @Given("the device owns an address of {int} byte(s)")
    public void owning(int size) {
        device.start(Fields.of(Field.ADDRESS, Bytes.random(session.random(), size)));
    }

    @Deprecated
    @Given("the device owns the address {string}")
    public void owningThis(String hex) {
        device.start(Fields.of(Field.ADDRESS, Bytes.fromHex(hex)));
    }

    @Given("the device owns an address")
    public void owningAny() {
        if (!declared.hasAgent()) {
            session.profile().value(Terms.ADDRESS);
        }
        device.start(Fields.NONE);
    }

    /** A device that happens to have this very TID is restarted, since it may ignore its namesake. */
    @Given("{string} has the TID {long}")
    public void neighbourHasTid(String name, long value) {
        Tid tid = new Tid(value);
        for (int tries = 0; tries < 4 && declared.hasAgent() && device.tid().equals(tid); tries++) {
            session.factoryReset();
            device.startWith(device.configuration());
        }
        peers.assign(name, tid);
    }

    /** The specification does not say how a node learns of it, so no MUST may need that action. */
    @Given("the device can follow a neighbour to a new TID")
    public void followsNeighbours() {
        if (!session.profile().can(Actions.NEIGHBOUR_RENAMED)) {
            throw Undecided.notApplicable("the device cannot be told of a neighbour's new TID");
        }
    }

    @Given("{string} takes a new TID, and the device is told")
    public void neighbourRenamed(String name) {
        peers.rename(name);
    }

    @Given("{string} and the device agree on new keys")
    public void neighbourRekeyed(String name) {
        peers.rekey(name);
    }
}
