package dev.meshcert.mle.steps;

import dev.meshcert.bench.Session;
import dev.meshcert.bench.Unmet;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.text.Durations;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.Optional;

/** Steps about the end of a silent neighbour's link. Their times follow the device's declared timers. */
public final class TimeoutSteps {
    private final Neighbourhood world;
    private final Exchanges exchanges;
    private final Reports reports;
    private final Session session;

    /** What the peer gave in its Timeout TLV, in milliseconds; 0 without one. */
    private long announced;

    public TimeoutSteps(Neighbourhood world, Exchanges exchanges, Reports reports) {
        this.world = world;
        this.exchanges = exchanges;
        this.reports = reports;
        session = world.session();
    }

    private long ownTimeout() {
        return session.profile().timer(Names.LINK_TIMEOUT);
    }

    @Given("{peer} has a link, with a Timeout that is longer than the device's own")
    public void hasLongTimeout(Peer peer) {
        link(peer, ownTimeout() + 3 * reports.interval());
    }

    @Given("{peer} has a link, with a Timeout of two advertisement intervals")
    public void hasShortTimeout(Peer peer) {
        link(peer, 2 * reports.interval());
    }

    private void link(Peer peer, long millis) {
        long seconds = (millis + 999) / 1000;
        announced = 1000 * seconds;
        exchanges.link(peer, " with a Timeout of " + seconds + " s");
    }

    @When("{peer} advertises, with short pauses, for longer than the device's timeout")
    public void keepsAdvertising(Peer peer) {
        for (int i = 0; i < 4; i++) {
            session.waitFor(ownTimeout() / 3);
            exchanges.send(peer, Command.ADVERTISEMENT, " with I=1 O=1");
        }
    }

    /** The draft does not say how long after a Timeout a link ends, so this allows a second one and the device's own. */
    @When("{peer} stays silent until its link must have timed out")
    public void staysSilent(Peer peer) {
        session.waitUntil(lastSentBy(peer) + 2 * announced + ownTimeout() + world.responseTime() + session.tolerance());
    }

    @Then("the device advertises I=1 for {peer} until that Timeout has passed")
    public void keepsLink(Peer peer) {
        long silentSince = lastSentBy(peer);
        long end = silentSince + announced - world.responseTime() - session.tolerance();
        boolean shown = false;
        for (Reports.Report report = reports.nextInSilence(peer).orElseThrow(() -> reports.unreported(peer));
                report.heard().time() < end; ) {
            if (!report.incoming()) {
                throw new Unmet(
                        "I=1 for the " + Durations.format(announced) + " of its Timeout",
                        report + " after " + Durations.format(report.heard().time() - silentSince),
                        report.heard().output());
            }
            shown = true;
            Optional<Reports.Report> next = reports.nextInSilence(peer);
            if (next.isEmpty()) {
                break;
            }
            report = next.get();
        }
        if (!shown) {
            throw reports.unreported(peer);
        }
    }

    private long lastSentBy(Peer peer) {
        return world.sent().stream()
                .filter(sent -> sent.peer().equals(peer))
                .mapToLong(sent -> sent.mark().time())
                .max()
                .orElseThrow();
    }
}
