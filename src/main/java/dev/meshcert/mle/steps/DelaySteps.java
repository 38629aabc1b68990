package dev.meshcert.mle.steps;

import dev.meshcert.bench.Unmet;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.text.Durations;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/** Steps that sample the delay of the answers to a multicast. */
public final class DelaySteps {
    /** A declared response time stretches the draft's one second by no more than this. */
    private static final long MOST_PROCESSING_TIME = 100;

    /** With 24 samples, a delay that is uniform over a quarter of a second falls short of this once in 10^7. */
    private static final long LEAST_SPREAD = 100;

    /** Long enough to tell a late answer from none. */
    private static final long PATIENCE = 10_000;

    private record Sample(long delay, Heard answer) {}

    private final Neighbourhood world;
    private final Exchanges exchanges;
    private final List<Sample> samples = new ArrayList<>();

    public DelaySteps(Neighbourhood world, Exchanges exchanges) {
        this.world = world;
        this.exchanges = exchanges;
    }

    @When("the device answers, {int} times over, {command} from {peer}{clauses}")
    public void sample(int count, Command command, Peer peer, String clauses) {
        for (int i = 0; i < count; i++) {
            Sent request = exchanges.send(peer, command, clauses);
            Heard answer = exchanges.expectAnswer(request, PATIENCE);
            samples.add(new Sample(answer.time() - request.mark().time(), answer));
        }
    }

    @Then("the answers' delays are random, and at most 1 s")
    public void delaysAreRandom() {
        Sample longest = Collections.max(samples, Comparator.comparingLong(Sample::delay));
        Sample shortest = Collections.min(samples, Comparator.comparingLong(Sample::delay));
        long limit = Network.MAX_RESPONSE_DELAY + Math.min(world.responseTime(), MOST_PROCESSING_TIME);
        if (longest.delay() > limit + world.session().tolerance()) {
            throw new Unmet(
                    "an answer" + world.within(limit),
                    longest.answer().message().title() + " after " + Durations.format(longest.delay()),
                    longest.answer().output());
        }
        if (longest.delay() - shortest.delay() < LEAST_SPREAD) {
            throw new Unmet(
                    "delays that are spread at random between 0 and 1 s",
                    samples.size() + " delays from " + Durations.format(shortest.delay()) + " to "
                            + Durations.format(longest.delay()),
                    longest.answer().output());
        }
    }
}
