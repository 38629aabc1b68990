package dev.meshcert.mle.steps;

import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.device.Controls;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.text.Durations;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Steps that sample the delay of the answers to a multicast. */
public final class DelaySteps {
    /** A declared response time stretches the draft's one second by no more than this. */
    private static final long MOST_PROCESSING_TIME = 100;

    private static final long LEAST_SPREAD = 100;

    /** With this many, a delay that is uniform over a quarter of a second falls short of the spread once in 10^7. */
    private static final int MOST_SAMPLES = 28;

    /** Long enough to tell a late answer from none. */
    private static final long PATIENCE = 10_000;

    private record Sample(SentMessage request, HeardMessage answer) {
        long delay() {
            return answer.time() - request.mark().time();
        }
    }

    private final Peers peers;
    private final Exchanges exchanges;
    private final KeepAlive keepAlive;
    private final List<Sample> samples = new ArrayList<>();

    public DelaySteps(Peers peers, Exchanges exchanges, KeepAlive keepAlive) {
        this.keepAlive = keepAlive;
        this.peers = peers;
        this.exchanges = exchanges;
    }

    @When("the device answers, at least {int} times over, {command} from {peer}{clauses}")
    public void sampleNeighbour(int least, Command command, Peer peer, String clauses) {
        collect(least, () -> {
            keepAlive.speak();
            SentMessage request = exchanges.send(peer, command, clauses);
            Sample sample = new Sample(request, exchanges.expectAnswer(request, PATIENCE));
            if (sample.answer().message().has(Tlv.NETWORK_PARAMETER)) {
                // The rest of an answer in several Updates would pass for a prompt answer to the next request.
                peers.session().waitUntil(request.mark().time() + peers.answerWindow());
            }
            return sample;
        });
    }

    @When("the device answers {peer}, at least {int} times over, while its answer to {peer} waits")
    public void sampleWhileBusy(Peer second, int least, Peer first) {
        collect(least, () -> {
            keepAlive.speak();
            SentMessage waiting = exchanges.send(first, Command.LINK_REQUEST, " to ff02::1");
            SentMessage request = exchanges.send(second, Command.LINK_REQUEST, " to ff02::1");
            HeardMessage answer = exchanges
                    .awaitAnswer(request, PATIENCE)
                    .orElseThrow(() -> Undecided.notApplicable("the device does not answer two requests at once"));
            exchanges.awaitAnswer(waiting, peers.answerWindow());
            return new Sample(request, answer);
        });
    }

    /** Each stranger leaves once it has its answer, so that the next finds room. */
    @When("the device answers, at least {int} times over, {command} from a new neighbour{clauses}")
    public void sampleStrangers(int least, Command command, String clauses) {
        collect(least, () -> {
            SentMessage request = exchanges.send(peers.newPeer(), command, clauses);
            Optional<HeardMessage> answer = exchanges.awaitAnswer(request, PATIENCE);
            if (answer.isEmpty() && peers.session().profile().can(Controls.RESET)) {
                // Its table may be full of those that have left.
                peers.startAfresh();
                request = exchanges.send(peers.newPeer(), command, clauses);
            }
            Sample sample = new Sample(request, exchanges.expectAnswer(request, PATIENCE));
            exchanges.settle(exchanges.sendAside(request.peer(), Command.LINK_REJECT, ""));
            return sample;
        });
    }

    private void collect(int least, Supplier<Sample> next) {
        while (samples.size() < least || (samples.size() < MOST_SAMPLES && !areSpread())) {
            samples.add(next.get());
        }
    }

    /** The extremes are left out: one answer may take another path through the device, or meet a busy host. */
    private boolean areSpread() {
        long[] delays = samples.stream().mapToLong(Sample::delay).sorted().toArray();
        return delays.length > 3 && delays[delays.length - 2] - delays[1] >= LEAST_SPREAD;
    }

    @Then("the answers' delays are random, and at most 1 s")
    public void delaysAreRandom() {
        Sample longest = Collections.max(samples, Comparator.comparingLong(Sample::delay));
        Sample shortest = Collections.min(samples, Comparator.comparingLong(Sample::delay));
        long limit = Network.MAX_RESPONSE_DELAY + Math.min(peers.responseTime(), MOST_PROCESSING_TIME);
        if (longest.delay() > limit + peers.session().tolerance()) {
            throw new Unmet(
                    "an answer" + peers.within(limit),
                    longest.answer().message().title() + " after " + Durations.format(longest.delay()),
                    longest.answer().output());
        }
        if (!areSpread()) {
            throw new Unmet(
                    "delays that are spread at random between 0 and 1 s",
                    samples.size() + " delays from " + Durations.format(shortest.delay()) + " to "
                            + Durations.format(longest.delay()) + ", nearly all within "
                            + Durations.format(LEAST_SPREAD) + " of each other",
                    longest.answer().output());
        }
    }
}
