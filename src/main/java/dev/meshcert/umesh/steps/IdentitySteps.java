package dev.meshcert.umesh.steps;

import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.device.Controls;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Output;
import dev.meshcert.protocol.Profile;
import dev.meshcert.text.Durations;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.model.Randomness;
import dev.meshcert.umesh.model.UmeshModel;
import dev.meshcert.umesh.wire.Tid;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.ArrayList;
import java.util.List;

/** Where TIDs come from, and how they rotate. */
public final class IdentitySteps {
    /** A node with few TIDs may draw the same one again; this many times in a row is beyond chance. */
    private static final int REDRAWS = 6;

    private final Session session;
    private final Profile profile;
    private final Listener listener;
    private final DeviceUnderTest device;
    private final Peers peers;
    private final ReceptionSteps receptions;
    private final List<Long> samples = new ArrayList<>();

    public IdentitySteps(
            Session session, Listener listener, DeviceUnderTest device, Peers peers, ReceptionSteps receptions) {
        this.peers = peers;
        this.receptions = receptions;
        this.session = session;
        this.profile = session.profile();
        this.listener = listener;
        this.device = device;
    }

    @When("^the device's TID is noted after each of 16 (power cycles|factory resets)$")
    public void sampleStarts(String kind) {
        boolean wipes = kind.equals("factory resets");
        profile.require(wipes ? Controls.RESET : Controls.REBOOT);
        while (samples.size() < Randomness.SAMPLES) {
            var unused = wipes ? session.factoryReset() : session.reboot();
            device.startWith(device.configuration());
            samples.add(device.tid().value());
        }
    }

    @When("the device's TID is noted in each of 16 periods")
    public void sampleRotations() {
        samples.add(device.tid().value());
        while (samples.size() < Randomness.SAMPLES) {
            samples.add(DeviceUnderTest.tidIn(nextDraw()).value());
        }
    }

    @Then("those TIDs look random")
    public void lookRandom() {
        Randomness randomness = new Randomness(profile.number(Terms.TID_MAX) - profile.number(Terms.TID_MIN) + 1);
        if (!randomness.canJudge()) {
            throw Undecided.inconclusive("the declared range of TIDs is too small to tell chance from a pattern");
        }
        randomness.flaw(samples).ifPresent(flaw -> {
            throw new Unmet("TIDs drawn at random", flaw + ": " + samples);
        });
    }

    @Given("the device is set to change its TID")
    public void rotating() {
        rotate(declaredPeriod(), profile.timer(Terms.TID_GRACE));
    }

    @Given("the device is set to change its TID three times as slowly")
    public void rotatingSlowly() {
        rotate(3 * declaredPeriod(), profile.timer(Terms.TID_GRACE));
    }

    @Given("the device is set to change its TID, with a grace of three periods")
    public void rotatingWithLongGrace() {
        rotate(declaredPeriod(), 3 * declaredPeriod());
    }

    @Given("the device is set to change its TID, with no grace")
    public void rotatingWithoutGrace() {
        rotate(declaredPeriod(), 0);
    }

    @Given("the device is set to change its TID, with twice the period and twice the grace")
    public void rotatingWithDoubleGrace() {
        rotate(2 * declaredPeriod(), 2 * profile.timer(Terms.TID_GRACE));
    }

    @Given("^the device is set to change its TID, and to refuse (plain|CRC-only) packets$")
    public void rotatingAndRefusing(String kind) {
        device.startWithOption(StartSteps.refusal(kind).with(Field.ROTATION, declaredPeriod()));
    }

    @Given("the device is set to change its TID every {int} s, with a grace of {int} s")
    public void rotatingEvery(int period, int grace) {
        var unused = declaredPeriod();
        if (!profile.hasSteppedClock()) {
            throw Undecided.notApplicable("it takes too long on a real clock");
        }
        rotate(period * 1000L, grace * 1000L);
    }

    private long declaredPeriod() {
        long period = profile.timer(Terms.TID_ROTATION);
        if (period == 0) {
            throw Undecided.notApplicable("the device declares that it never changes its TID");
        }
        return period;
    }

    private void rotate(long period, long grace) {
        device.startWithOption(Fields.of(Field.ROTATION, period).with(Field.GRACE, grace));
    }

    @Deprecated
    @Then("the device declares a period for changing its TID")
    public void declaresRotation() {
        requireDeclaredRotation();
    }

    private void requireDeclaredRotation() {
        device.tid();
        if (profile.timer(Terms.TID_ROTATION) == 0) {
            throw new Unmet("a TID that changes after a configurable time", "the declaration that it never does");
        }
    }

    @Then("the device can be set to change its TID")
    public void canRotate() {
        if (profile.timer(Terms.TID_ROTATION) == 0) {
            device.start(Fields.NONE);
            requireDeclaredRotation();
        }
        device.tryStart(Fields.of(Field.ROTATION, declaredPeriod())).ifPresent(reason -> {
            throw new Unmet("a TID that changes after a configurable time", "the answer that it cannot: " + reason);
        });
        device.tid();
    }

    /** Changing it, and on time, is a SHOULD. So this takes a new TID whenever it comes. */
    @Given("its TID has changed")
    public void hasChanged() {
        Tid before = device.tid();
        long period = device.configuration().number(Field.ROTATION);
        if (listener.awaitEvent(
                        session.mark(),
                        REDRAWS * period,
                        Events.TID,
                        draw -> !DeviceUnderTest.tidIn(draw).equals(before))
                .isEmpty()) {
            throw Undecided.notApplicable("the device does not change its TID");
        }
    }

    @Then("its TID changes once the period is over")
    public void changes() {
        Tid before = device.tid();
        for (int draws = 0; draws < REDRAWS; draws++) {
            if (!DeviceUnderTest.tidIn(nextDraw()).equals(before)) {
                return;
            }
        }
        throw new Unmet("a new TID", "TID " + before + " again, " + REDRAWS + " times");
    }

    @Then("it draws a TID on time, although {string} keeps sending it packets")
    public void changesWhileBusy(String neighbour) {
        long period = device.configuration().number(Field.ROTATION);
        int draws = device.draws().size();
        long start = lastDrawTime();
        for (int quarter = 1; quarter < 6; quarter++) {
            session.waitUntil(start + quarter * period / 4);
            if (device.draws().size() > draws) {
                return;
            }
            receptions.send(neighbour, PacketClauses.parse("a packet"));
        }
        if (device.draws().size() == draws) {
            nextDraw();
        }
    }

    @Given("it has had three different TIDs in a row")
    public void threeDifferent() {
        for (int draws = 0; draws < 2 * REDRAWS; draws++) {
            hasChanged();
            List<Output.Event> all = device.draws();
            if (all.stream()
                            .skip(Math.max(0, all.size() - 3))
                            .map(DeviceUnderTest::tidIn)
                            .distinct()
                            .count()
                    == 3) {
                return;
            }
        }
        throw new Unmet("three different TIDs in a row", "the same ones again");
    }

    /** The specification sets no precision, so a device may spread its changes by half a period either way. */
    private Output.Event nextDraw() {
        long period = device.configuration().number(Field.ROTATION);
        long last = lastDrawTime();
        String expected = "a new TID after about " + Durations.format(period);
        long left = last + period * 3 / 2 - session.now();
        Output.Event draw = listener.awaitEvent(session.mark(), left, Events.TID, event -> true)
                .orElseThrow(() -> new Unmet(expected, "none within " + Durations.format(period * 3 / 2)));
        if (draw.time() - last < period / 2 - session.tolerance()) {
            throw new Unmet(expected, "one after " + Durations.format(draw.time() - last), draw);
        }
        return draw;
    }

    private long lastDrawTime() {
        List<Output.Event> draws = device.draws();
        return draws.get(draws.size() - 1).time();
    }

    @When("the grace is nearly over")
    public void graceNearlyOver() {
        prepareToSend();
        long grace = device.configuration().number(Field.GRACE);
        if (grace == 0) {
            throw Undecided.notApplicable("the device declares no grace for its previous TID");
        }
        if (grace <= margin(grace)) {
            throw Undecided.inconclusive("the declared grace is too short for this rig's tolerance");
        }
        session.waitUntil(lastDrawTime() + grace - margin(grace));
    }

    @When("the grace is just over")
    public void graceJustOver() {
        prepareToSend();
        long grace = device.configuration().number(Field.GRACE);
        int draws = device.draws().size();
        session.waitUntil(lastDrawTime() + grace + margin(grace));
        if (device.draws().size() != draws) {
            String reason = "the TID changed again before the grace was over";
            throw grace > device.configuration().number(Field.ROTATION) / 2
                    ? Undecided.inconclusive(reason + "; declare a shorter tid-grace")
                    : Undecided.notApplicable(reason);
        }
    }

    /** The next packet must go out on time. If the device was slow to show its mode, a later grace is used. */
    private void prepareToSend() {
        long before = session.now();
        peers.carrier();
        if (session.now() > before + session.tolerance()) {
            hasChanged();
        }
    }

    private long margin(long grace) {
        return UmeshModel.graceMargin(profile, grace);
    }
}
