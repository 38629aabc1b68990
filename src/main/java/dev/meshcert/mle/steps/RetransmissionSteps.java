package dev.meshcert.mle.steps;

import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.text.Durations;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Steps about the retransmission of a request that gets no answer. */
public final class RetransmissionSteps {
    /** A request's transmissions, and the timeout that should part them. */
    private record Series(List<Heard> transmissions, long timeout) {}

    /** Fewer gaps than this could all be equal by chance, on a clock with a coarse tick. */
    private static final int GAPS_THAT_SHOW_RANDOMNESS = 6;

    private final Neighbourhood world;
    private final Exchanges exchanges;
    private final Session session;
    private final List<Series> series = new ArrayList<>();

    public RetransmissionSteps(Neighbourhood world, Exchanges exchanges) {
        this.world = world;
        this.exchanges = exchanges;
        session = world.session();
    }

    @When("the device's request to {peer} gets no answer")
    public void unansweredUnicast(Peer peer) {
        follow(exchanges.challenge(peer), Names.URT, heard -> heard.challenges(peer));
    }

    @When("the device's request to all nodes gets no answer")
    public void unansweredMulticast() {
        follow(exchanges.askAllNodes(), Names.MRT, Heard::asksGroupForLink);
    }

    /** Collects transmissions until they stop, or until there is one too many. */
    private void follow(Heard first, String timer, Predicate<Heard> isRepeat) {
        long timeout = session.profile().timer(timer);
        List<Heard> transmissions = new ArrayList<>();
        Optional<Heard> next = Optional.of(first);
        while (next.isPresent() && transmissions.size() <= maxRetransmissions() + 1) {
            Heard last = next.get();
            transmissions.add(last);
            next = world.await(world.after(last), patience(timeout), isRepeat);
        }
        series.add(new Series(transmissions, timeout));
    }

    /** Long enough for a timeout that has wrongly doubled. */
    private long patience(long timeout) {
        return timeout * 9 / 4 + world.responseTime();
    }

    private long maxRetransmissions() {
        return session.profile().number(Names.MRC);
    }

    @When("the device's multicast retransmission timeout passes")
    public void multicastTimeoutPasses() {
        session.waitFor(longest(Names.MRT));
    }

    private long longest(String timer) {
        return session.profile().timer(timer) * 11 / 10 + world.responseTime() + session.tolerance();
    }

    @Then("it is sent as often as MRC allows")
    public void countIsLawful() {
        long most = maxRetransmissions() + 1;
        for (Series one : series) {
            int count = one.transmissions().size();
            if (count > most || count < most - 1) {
                throw new Unmet(
                        (most - 1) + " or " + most + " transmissions in all",
                        count > most ? "more" : Integer.toString(count),
                        one.transmissions().get(count - 1).output());
            }
        }
    }

    @Then("each gap is 0.9 to 1.1 times the timeout")
    public void gapsAreLawful() {
        long slack = Math.min(world.responseTime(), 100) + session.tolerance();
        for (Series one : series) {
            long least = one.timeout() * 9 / 10;
            long most = one.timeout() * 11 / 10;
            for (int i = 1; i < one.transmissions().size(); i++) {
                long gap = gapBefore(one, i);
                if (gap < least - slack || gap > most + slack) {
                    throw new Unmet(
                            "a gap of " + Durations.format(least) + " to " + Durations.format(most),
                            Durations.format(gap),
                            one.transmissions().get(i).output());
                }
            }
        }
    }

    @Then("the gaps are not all alike")
    public void gapsDiffer() {
        List<Long> gaps = new ArrayList<>();
        for (Series one : series) {
            for (int i = 1; i < one.transmissions().size(); i++) {
                gaps.add(gapBefore(one, i));
            }
        }
        if (gaps.size() >= GAPS_THAT_SHOW_RANDOMNESS && gaps.stream().distinct().count() == 1) {
            throw new Unmet(
                    "a random factor in each timeout", gaps.size() + " gaps of " + Durations.format(gaps.get(0)));
        }
    }

    private static long gapBefore(Series one, int index) {
        return one.transmissions().get(index).time()
                - one.transmissions().get(index - 1).time();
    }

    @Then("the device retransmits its request to {peer}")
    public void retransmits(Peer peer) {
        requireRetransmissions();
        long window = patience(session.profile().timer(Names.URT));
        world.expect("a retransmission", session.mark(), window, isSettledNow().and(heard -> heard.challenges(peer)));
    }

    @Then("the device does not retransmit its request to {peer}")
    public void doesNotRetransmit(Peer peer) {
        requireRetransmissions();
        world.expectNone(
                "no retransmission after the answer",
                session.mark(),
                longest(Names.URT),
                isSettledNow().and(heard -> heard.challenges(peer)));
    }

    @Then("the device does not retransmit its request to all nodes")
    public void doesNotRetransmitMulticast() {
        requireRetransmissions();
        world.await(session.mark(), longest(Names.MRT), isSettledNow().and(Heard::asksGroupForLink))
                .ifPresent(again -> {
                    throw new Unmet(
                            "no retransmission after an answer", again.message().title(), again.output());
                });
    }

    /** A retransmission that crossed the answer says nothing about it. */
    private Predicate<Heard> isSettledNow() {
        long settled = world.settledAt();
        return heard -> heard.time() > settled;
    }

    private void requireRetransmissions() {
        if (maxRetransmissions() < 2) {
            throw Undecided.notApplicable("with the declared MRC the device may send a request only once");
        }
    }
}
