package dev.meshcert.mle.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.device.Controls;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.text.Durations;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** Steps about the retransmission of a request that gets no answer. */
public final class RetransmissionSteps {
    /** A request's transmissions, and the timeout that should part them. {@code again} collects another like it. */
    private record Series(List<HeardMessage> transmissions, long timeout, Runnable again) {}

    /** Fewer gaps than this could all be equal by chance, on a clock with a coarse tick. */
    private static final int GAPS_THAT_SHOW_RANDOMNESS = 8;

    /** Likewise for gaps that equal the one before them in the same request. */
    private static final int PAIRS_THAT_SHOW_RANDOMNESS = 12;

    /** Even if processing shifts three gaps in four to one side, all fall there less often than once in 10^7. */
    private static final int GAPS_THAT_SHOW_BOTH_SIDES = 60;

    /** How many retransmissions to sit out, where their number is not the point. */
    private static final int MOST_TO_OUTLAST = 128;

    private final Peers peers;
    private final Exchanges exchanges;
    private final KeepAlive keepAlive;
    private final Session session;
    private final List<Series> series = new ArrayList<>();
    private boolean seenRetransmitting;

    public RetransmissionSteps(Peers peers, Exchanges exchanges, KeepAlive keepAlive) {
        this.keepAlive = keepAlive;
        this.peers = peers;
        this.exchanges = exchanges;
        session = peers.session();
    }

    @When("the device's request to {peer} gets no answer")
    public void unansweredUnicast(Peer peer) {
        follow(exchanges.challenge(peer), Names.URT, heard -> heard.challenges(peer), () -> unansweredUnicast(peer));
    }

    @When("the device's request to all nodes gets no answer")
    public void unansweredMulticast() {
        follow(exchanges.askAllNodes(), Names.MRT, exchanges::repeatsGroupRequest, this::unansweredMulticast);
    }

    @When("the device's Link Accept and Request to {peer} gets no answer")
    public void unansweredChallengeBack(Peer peer) {
        Preconditions.requireLinks(peers, 1);
        HeardMessage answer = exchanges.expectAnswer(exchanges.send(peer, Command.LINK_REQUEST, ""));
        Exchanges.challengeIn(answer);
        follow(answer, Names.URT, heard -> heard.challenges(peer), () -> unansweredChallengeBack(peer));
    }

    /** A retransmitted answer to a request could not be told from an answer to that request's replay. */
    @Given("the device has stopped retransmitting to {peer}")
    public void outlastRetransmissions(Peer peer) {
        long window = longest(Names.URT);
        for (int i = 0; i < MOST_TO_OUTLAST; i++) {
            Mark mark = session.mark();
            Optional<HeardMessage> again = keepAlive.during(
                    mark,
                    window,
                    waited -> peers.heard.await(
                            mark,
                            waited,
                            heard -> heard.isFor(peer) && heard.message().is(Command.LINK_ACCEPT_AND_REQUEST)));
            if (again.isEmpty()) {
                return;
            }
            window = Math.max(window, patience(again.get().time() - mark.time()));
        }
        throw new Unmet("an end to the retransmissions", "more than " + MOST_TO_OUTLAST);
    }

    /** Collects transmissions until they stop, or until there is one too many. */
    private void follow(HeardMessage first, String timer, Predicate<HeardMessage> isRepeat, Runnable again) {
        long timeout = session.profile().timer(timer);
        List<HeardMessage> transmissions = new ArrayList<>();
        Optional<HeardMessage> next = Optional.of(first);
        while (next.isPresent() && transmissions.size() <= maxRetransmissions() + 1) {
            HeardMessage last = next.get();
            transmissions.add(last);
            next = peers.heard.await(peers.after(last), patience(timeout), isRepeat);
        }
        series.add(new Series(transmissions, timeout, again));
    }

    /** Long enough for a timeout that has wrongly doubled. */
    private long patience(long timeout) {
        return timeout * 9 / 4 + peers.responseTime();
    }

    private long maxRetransmissions() {
        return session.profile().number(Names.MRC);
    }

    @Deprecated
    @When("the device's multicast retransmission timeout passes")
    public void multicastTimeoutPasses() {
        session.waitFor(longest(Names.MRT));
    }

    private long longest(String timer) {
        return session.profile().timer(timer) * 11 / 10 + peers.responseTime() + session.tolerance();
    }

    @Then("it is sent as often as MRC allows")
    public void countIsAsDeclared() {
        Series first = series.get(0);
        if (first.transmissions().size() == 1 && maxRetransmissions() > 1) {
            requireOwnRequest(first.transmissions().get(0));
        }
        checkCount(isOwnRequest(first.transmissions().get(0)) ? maxRetransmissions() : 1);
    }

    /** A device that retransmits one kind of request need not retransmit another. */
    @Then("it is sent no more often than MRC allows")
    public void countIsLawful() {
        checkCount(1);
    }

    private void checkCount(long least) {
        long most = maxRetransmissions() + 1;
        for (Series one : series) {
            int count = one.transmissions().size();
            if (count > most || count < least) {
                throw new Unmet(
                        least + " to " + most + " transmissions in all",
                        count > most ? "more" : Integer.toString(count),
                        one.transmissions().get(count - 1).output());
            }
        }
    }

    @Then("each gap is 0.9 to 1.1 times the timeout")
    public void gapsAreLawful() {
        for (Series one : series) {
            // A wider margin than half of the random part would hide a factor of 0.8 to 1.2.
            long slack = Math.min(peers.responseTime(), Math.min(100, one.timeout() / 20)) + session.tolerance();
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
        List<Long> gaps = gaps();
        while (!gaps.isEmpty() && !showsFactor(spreadOf(gaps))) {
            long range = Collections.max(gaps) - Collections.min(gaps);
            if (gaps.size() >= (areAlike(range) ? 1 : 2) * GAPS_THAT_SHOW_RANDOMNESS) {
                requireAlike(range);
                throw new Unmet(
                        "a random factor in each timeout", gaps.size() + " gaps of " + Durations.format(gaps.get(0)));
            }
            series.get(0).again().run();
            if (gaps().size() == gaps.size()) {
                return;
            }
            gaps = gaps();
        }
    }

    @Then("each transmission draws its own random factor")
    public void gapsDifferWithinRequest() {
        List<Long> differences = new ArrayList<>();
        for (int next = 0; differences.size() < PAIRS_THAT_SHOW_RANDOMNESS; next++) {
            if (next == series.size()) {
                series.get(0).again().run();
            }
            Series one = series.get(next);
            if (one.transmissions().size() < 3) {
                return;
            }
            for (int i = 2; i < one.transmissions().size(); i++) {
                long difference = Math.abs(gapBefore(one, i) - gapBefore(one, i - 1));
                differences.add(difference);
                if (showsFactor(difference)) {
                    return;
                }
            }
        }
        // A few of the frames may have been late.
        Collections.sort(differences);
        requireAlike(differences.get(differences.size() * 3 / 4));
        throw new Unmet("a new random factor for each transmission", "equal gaps within each request");
    }

    /** So many waits are affordable only on a stepped clock. */
    @Then("on a stepped clock, the gaps of {int} more such requests are lawful and fall on both sides of the timeout")
    public void gapsFillTheirRange(int requests) {
        for (int i = 0; i < requests && session.profile().hasSteppedClock() && !gaps().isEmpty(); i++) {
            series.get(0).again().run();
        }
        gapsAreLawful();
        long timeout = series.get(0).timeout();
        List<Long> gaps = gaps();
        if (gaps.size() >= GAPS_THAT_SHOW_BOTH_SIDES
                && (Collections.min(gaps) >= timeout || Collections.max(gaps) <= timeout)) {
            throw new Unmet(
                    "factors from 0.9 to 1.1",
                    gaps.size() + " gaps from " + Durations.format(Collections.min(gaps)) + " to "
                            + Durations.format(Collections.max(gaps)));
        }
    }

    /** On a real clock the host's own jitter must not pass for the device's. */
    private boolean areAlike(long difference) {
        return difference <= Math.min(session.tolerance(), series.get(0).timeout() / 100);
    }

    /** On a bare rig the link's own retries delay frames, so only a wide difference is the device's doing. */
    private boolean showsFactor(long difference) {
        return session.profile().can(Controls.CONFIGURE)
                ? !areAlike(difference)
                : difference > series.get(0).timeout() * 3 / 50;
    }

    /** One late frame on a bare rig makes both the longest gap and the shortest, so those are left out. */
    private long spreadOf(List<Long> gaps) {
        List<Long> sorted = gaps.stream().sorted().toList();
        int leftOut = session.profile().can(Controls.CONFIGURE) || sorted.size() < 4 ? 0 : 1;
        return sorted.get(sorted.size() - 1 - leftOut) - sorted.get(leftOut);
    }

    private void requireAlike(long difference) {
        if (!areAlike(difference)) {
            throw Undecided.inconclusive(
                    "the gaps differ by up to " + Durations.format(difference) + ", which may be the link's doing");
        }
    }

    private List<Long> gaps() {
        List<Long> gaps = new ArrayList<>();
        for (Series one : series) {
            for (int i = 1; i < one.transmissions().size(); i++) {
                gaps.add(gapBefore(one, i));
            }
        }
        return gaps;
    }

    private static long gapBefore(Series one, int index) {
        return one.transmissions().get(index).time()
                - one.transmissions().get(index - 1).time();
    }

    @Then("the device retransmits its request to {peer}")
    public void retransmits(Peer peer) {
        requireRetransmissions();
        HeardMessage request = exchanges.lastRequestTo(peer);
        long window = patience(session.profile().timer(Names.URT));
        if (peers.heard
                .await(session.mark(), window, isSettledNow().and(heard -> heard.challenges(peer)))
                .isPresent()) {
            return;
        }
        // With a short timeout, the last retransmission comes before the device need have read any answer.
        long repeats = peers.heard.since(peers.after(request)).stream()
                .filter(heard -> heard.challenges(peer)
                        && heard.message().command() == request.message().command())
                .count();
        if (repeats + 1 < maxRetransmissions()) {
            if (!seenRetransmitting) {
                requireOwnRequest(request);
            }
            throw new Unmet("a retransmission" + peers.within(window), "none");
        }
    }

    private static boolean isOwnRequest(HeardMessage request) {
        return !request.message().is(Command.LINK_ACCEPT_AND_REQUEST);
    }

    /** A device that retransmits its Link Requests need not retransmit a Link Accept and Request. */
    private void requireOwnRequest(HeardMessage request) {
        if (!isOwnRequest(request)) {
            throw exchanges.lackingOwnRequests("retransmits a Link Accept and Request");
        }
    }

    /** The twin of a request whose answer is to be discarded: one that has no answer at all. */
    @Given("the device retransmits a request that gets no answer")
    public void showsRetransmission() {
        Peer bystander = peers.newPeer();
        exchanges.challenge(bystander);
        retransmits(bystander);
        seenRetransmitting = true;
        exchanges.settle(exchanges.sendAside(bystander, Command.LINK_REJECT, ""));
    }

    @Then("the device does not retransmit its request to {peer}")
    public void doesNotRetransmit(Peer peer) {
        requireRetransmissions();
        peers.expectNone(
                "no retransmission after the answer",
                session.mark(),
                longest(Names.URT),
                isSettledNow().and(heard -> heard.challenges(peer)));
    }

    @Then("the device does not retransmit its request to all nodes")
    public void doesNotRetransmitMulticast() {
        requireRetransmissions();
        peers.heard
                .await(session.mark(), longest(Names.MRT), isSettledNow().and(exchanges::repeatsGroupRequest))
                .ifPresent(again -> {
                    throw new Unmet(
                            "no retransmission after an answer", again.message().title(), again.output());
                });
    }

    /** A retransmission that crossed the answer says nothing about it. */
    private Predicate<HeardMessage> isSettledNow() {
        long settled = peers.settledAt();
        return heard -> heard.time() > settled;
    }

    private void requireRetransmissions() {
        if (maxRetransmissions() < 2) {
            throw Undecided.notApplicable("with the declared MRC the device may send a request only once");
        }
    }
}
