package dev.meshcert.mle.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.text.Durations;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.Optional;
import java.util.function.Supplier;

/** Steps about the end of a silent neighbour's link. Their times follow the device's declared timers. */
public final class TimeoutSteps {
    /** So far apart from the one span of the comparison that no timer which is merely late fits both. */
    private static final int SPANS_THAT_SHOW_A_KEPT_LINK = 3;

    /** Keeps a tiny declared timeout from flooding the rig. */
    private static final long SHORTEST_PAUSE = 100;

    private final Peers peers;
    private final Exchanges exchanges;
    private final LinkReports reports;
    private final Session session;
    private Optional<LinkReports.Report> keptLink = Optional.empty();

    public TimeoutSteps(Peers peers, Exchanges exchanges, LinkReports reports) {
        this.peers = peers;
        this.exchanges = exchanges;
        this.reports = reports;
        session = peers.session();
    }

    private long ownTimeout() {
        return session.profile().timer(Names.LINK_TIMEOUT);
    }

    @Deprecated
    @Given("{peer} has a link, with a Timeout that is longer than the device's own")
    public void hasLongTimeout(Peer peer) {
        exchanges.link(peer, " with a long Timeout");
    }

    @Deprecated
    @Given("{peer} has a link, with a Timeout of two advertisement intervals")
    public void hasShortTimeout(Peer peer) {
        exchanges.link(peer, " with a Timeout of " + (2 * reports.interval() + 999) / 1000 + " s");
    }

    /** Where waits cost real time, the peer asks for a short Timeout. The device is free to reject or to ignore that. */
    @Given("{peer} has a link that silence will end")
    public void hasShortLivedLink(Peer peer) {
        if (!peers.advertisesSeldom()) {
            exchanges.link(peer, "");
            reports.expectFlag("I", true, peer, reports.next(peer));
        } else if (!exchanges
                .lastWord(peer, exchanges.handshake(peer, " with a short Timeout"))
                .message()
                .accepts()) {
            exchanges.link(peer, "");
        }
    }

    @Given("the device has ended its link to {peer}, which has fallen silent")
    public void hasEndedLink(Peer peer) {
        if (linkOutlasting(peer, linkSpan() + 2 * peer.lastTimeout(), session::mark)
                .isPresent()) {
            throw new Unmet("I=0 for " + peer.name(), "I=1 after twice its timeout");
        }
        // A partial list may leave out a link that has not yet ended.
        if (reports.duringSilenceOf(peer).noneMatch(report -> !report.incoming())) {
            staysSilent(peer);
        }
    }

    @Deprecated
    @When("{peer} advertises, with short pauses, for longer than the device's timeout")
    public void keepsAdvertising(Peer peer) {
        for (int i = 0; i < 4; i++) {
            session.waitUntil(lastSentBy(peer) + ownTimeout() / 3);
            exchanges.send(peer, Command.ADVERTISEMENT, " with I=1 O=1");
        }
    }

    /** The draft does not say how long after a Timeout a link ends, so this allows a second one and the device's own. */
    @Deprecated
    @When("{peer} stays silent until its link must have timed out")
    public void staysSilent(Peer peer) {
        session.waitUntil(
                lastSentBy(peer) + 2 * peer.lastTimeout() + ownTimeout() + peers.responseTime() + session.tolerance());
    }

    @When("{peer} sends nothing but Advertisements{clauses}, for longer than its link lasts")
    public void sendsOnly(Peer peer, String clauses) {
        keptLink = linkOutlasting(
                peer,
                SPANS_THAT_SHOW_A_KEPT_LINK * linkSpan(),
                () -> exchanges.send(peer, Command.ADVERTISEMENT, clauses).mark());
    }

    /** A link layer may take any frame for a sign of life, so the silence here is that of MLE alone. */
    @Then("the link to {peer} has ended, if silence ends it")
    public void endedAsInSilence(Peer peer) {
        keptLink.ifPresent(kept -> {
            exchanges.link(peer, "");
            if (linkOutlasting(peer, linkSpan(), () -> exchanges.sendUnrelatedData(peer))
                    .isPresent()) {
                throw Undecided.notApplicable(
                        "the device keeps a link beyond its link-timeout without any MLE message");
            }
            throw new Unmet(
                    "I=0 for " + peer.name() + ", since a discarded message keeps no link alive",
                    kept.toString(),
                    kept.heard().output());
        });
    }

    /** Twice the timeout and more, since a device may look for silent neighbours only now and then. */
    private long linkSpan() {
        return 2 * ownTimeout() + reports.interval() + peers.responseTime();
    }

    /** Sends a frame now and then. Gives the report that still shows the link after the span, if there is one. */
    private Optional<LinkReports.Report> linkOutlasting(Peer peer, long span, Supplier<Mark> send) {
        long overdue = lastSentBy(peer) + span;
        long settled = peers.settledAt();
        long timeout = peer.lastTimeout() > 0 ? peer.lastTimeout() : ownTimeout();
        long pause = Math.max(SHORTEST_PAUSE, Math.min(timeout, ownTimeout()) / 2);
        // Partial lists may tell of a lost link by never naming the peer again.
        for (long listed = session.now(); session.now() < listed + reports.window(); ) {
            Mark mark = send.get();
            Optional<LinkReports.Report> decisive = reports.await(
                    peer, mark, pause, report -> report.heard().time() > (report.incoming() ? overdue : settled));
            if (decisive.isPresent()) {
                return decisive.filter(LinkReports.Report::incoming);
            }
            if (reports.await(peer, mark, pause, report -> true).isPresent()) {
                listed = session.now();
            }
        }
        reports.requireListsWithout(peer);
        return Optional.empty();
    }

    @Deprecated
    @Then("the device advertises I=1 for {peer} until that Timeout has passed")
    public void keepsLink(Peer peer) {
        long announced = peer.lastTimeout();
        long silentSince = lastSentBy(peer);
        long end = silentSince + announced - peers.responseTime() - session.tolerance();
        boolean shown = false;
        for (LinkReports.Report report = reports.nextInSilence(peer).orElseThrow(() -> reports.unreported(peer));
                report.heard().time() < end; ) {
            if (!report.incoming()) {
                if (!shown && report.heard().time() < silentSince + ownTimeout() && wasAskedForLink(peer)) {
                    throw Undecided.notApplicable("the device ends a link when it asks for it anew");
                }
                throw new Unmet(
                        "I=1 for the " + Durations.format(announced) + " of its Timeout",
                        report + " after " + Durations.format(report.heard().time() - silentSince),
                        report.heard().output());
            }
            shown = true;
            Optional<LinkReports.Report> next = reports.nextInSilence(peer);
            if (next.isEmpty()) {
                break;
            }
            report = next.get();
        }
        if (!shown) {
            throw reports.unreported(peer);
        }
    }

    private boolean wasAskedForLink(Peer peer) {
        return peers.heard.all().stream()
                .anyMatch(heard -> heard.isFor(peer) && heard.message().is(Command.LINK_REQUEST));
    }

    private long lastSentBy(Peer peer) {
        return peers.sent().stream()
                .filter(sent -> sent.peer().equals(peer))
                .mapToLong(sent -> sent.mark().time())
                .max()
                .orElseThrow();
    }
}
