package dev.meshcert.amp.steps;

import dev.meshcert.bench.Session;
import io.cucumber.java.en.When;
import java.util.Optional;

/** Lets the device's time pass. */
public final class WaitSteps {
    /** Each time that the device speaks during a wait costs the rig a request. */
    private static final int MOST_INTERRUPTIONS = 100;

    private final Peers peers;
    private final Expectations expectations;
    private final Session session;

    public WaitSteps(Peers peers, Expectations expectations) {
        this.peers = peers;
        this.expectations = expectations;
        this.session = peers.session;
    }

    @When("the device has had time to react")
    public void timeToReact() {
        session.waitFor(peers.reply() + session.tolerance() + 1);
    }

    /** It ends sooner for a device that keeps speaking. */
    @When("up to {long} ms pass")
    public void millisPass(long millis) {
        long end = session.now() + millis;
        for (int i = 0; i < MOST_INTERRUPTIONS && session.now() < end; i++) {
            var unused =
                    session.await(session.mark(), Math.max(0, end - session.now() - session.tolerance()), Optional::of);
        }
    }

    /** Counts from the last stimulus, or from the last message found after it. */
    @When("{timer} passes")
    public void timerPasses(Long millis) {
        session.waitUntil(since() + millis + peers.reply() + session.tolerance());
    }

    @When("{timer} passes {int} times")
    public void timerPassesOften(Long millis, int times) {
        timerPasses(millis * times);
    }

    @When("half of {timer} passes")
    public void halfPasses(Long millis) {
        session.waitUntil(since() + millis / 2);
    }

    /** Two of these outlast the timer. One stays well within three quarters of it, whatever the reply time. */
    @When("just over half of {timer} passes")
    public void overHalfPasses(Long millis) {
        session.waitUntil(since() + millis * 11 / 20);
    }

    @When("the rest of {timer} passes")
    public void restPasses(Long millis) {
        timerPasses(millis - millis / 2);
    }

    private long since() {
        return peers.mark().time() + expectations.lead();
    }
}
