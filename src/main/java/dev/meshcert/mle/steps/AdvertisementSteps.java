package dev.meshcert.mle.steps;

import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.steps.LinkReports.Report;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Tlv;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.Optional;
import java.util.function.Predicate;

/** Steps about what the device advertises. */
public final class AdvertisementSteps {
    private final Peers peers;
    private final Exchanges exchanges;
    private final LinkReports reports;

    public AdvertisementSteps(Peers peers, Exchanges exchanges, LinkReports reports) {
        this.peers = peers;
        this.exchanges = exchanges;
        this.reports = reports;
    }

    @When("the device advertises")
    public void advertises() {
        expectAdvertisement(reports.window());
    }

    @Then("the device advertises within its declared interval")
    public void advertisesInTime() {
        expectAdvertisement(reports.interval() + peers.responseTime());
    }

    private void expectAdvertisement(long window) {
        peers.expect(
                "a multicast Advertisement with a Link Quality TLV",
                peers.mark(),
                window,
                heard -> heard.message().is(Command.ADVERTISEMENT)
                        && heard.datagram().isMulticast()
                        && heard.message().has(Tlv.LINK_QUALITY));
    }

    @Then("the device advertises I={int} for {peer}")
    public void advertisesIncoming(int flag, Peer peer) {
        expectFlag("I", flag == 1, peer, reports.next(peer), Report::incoming);
    }

    @Then("the device advertises I={int} for {peer} for {int} s")
    public void keepsAdvertisingIncoming(int flag, Peer peer, int seconds) {
        long end = peers.session().now() + 1000L * seconds;
        do {
            advertisesIncoming(flag, peer);
        } while (peers.session().now() < end);
    }

    @Then("the device advertises O={int} for {peer}")
    public void advertisesOutgoing(int flag, Peer peer) {
        expectFlag("O", flag == 1, peer, reports.next(peer), Report::outgoing);
    }

    @Then("the device advertises I={int} O={int} for {peer}")
    public void advertisesBoth(int incoming, int outgoing, Peer peer) {
        Optional<Report> next = reports.next(peer);
        expectFlag("I", incoming == 1, peer, next, Report::incoming);
        expectFlag("O", outgoing == 1, peer, next, Report::outgoing);
    }

    private void expectFlag(String name, boolean set, Peer peer, Optional<Report> next, Predicate<Report> flag) {
        if (next.isEmpty()) {
            // A device that sends partial lists only may tell of a lost link by never listing it.
            if (set || peers.heard().stream().noneMatch(heard -> heard.message().is(Command.ADVERTISEMENT))) {
                throw reports.unreported(peer);
            }
            return;
        }
        Report report = next.get();
        if (flag.test(report) == set) {
            return;
        }
        // Leaving a neighbour out says that I is 0. It says so of O only if the neighbour was listed before.
        if (name.equals("O") && !reports.wasEverListed(peer)) {
            throw reports.unreported(peer);
        }
        if (set) {
            reports.requireUnbrokenContact(peer);
        }
        throw new Unmet(
                name + "=" + (set ? 1 : 0) + " for " + peer.name(),
                report.toString(),
                report.heard().output());
    }

    @Then("the device advertises I for {peer} as it answered")
    public void advertisesAsAnswered(Peer peer) {
        SentMessage request = exchanges.subject();
        advertisesIncoming(exchanges.expectAnswer(request).message().accepts() ? 1 : 0, peer);
    }

    @Then("no complete list leaves out a neighbour that has a link")
    public void completeListsAreComplete() {
        long linked = peers.heard().stream()
                .filter(heard -> heard.message().accepts())
                .mapToLong(HeardMessage::time)
                .max()
                .orElse(0);
        exchanges.linked().stream().findFirst().ifPresent(reports::next);
        for (HeardMessage heard : peers.heard()) {
            Optional<LinkQuality> list = LinkQuality.in(heard.message()).filter(LinkQuality::complete);
            if (list.isEmpty()
                    || heard.time()
                            <= linked + peers.responseTime() + peers.session().tolerance()) {
                continue;
            }
            for (Peer peer : exchanges.linked()) {
                if (list.get().entryFor(peer.linkLayerAddresses()).isEmpty()) {
                    reports.requireUnbrokenContact(peer);
                    throw new Unmet(
                            "a record for " + peer.name() + ", or C=0", "a complete list without it", heard.output());
                }
            }
        }
    }

    @Given("{peer} has a link in both directions")
    public void hasTwoWayLink(Peer peer) {
        exchanges.link(peer, "");
        exchanges.send(peer, Command.ADVERTISEMENT, " with I=1 O=1");
        advertisesBoth(1, 1, peer);
    }

    @Then("the device tells {peer} that its I flag is 0")
    public void corrects(Peer peer) {
        boolean periodic = peers.session().profile().has(Names.ADVERTISEMENTS);
        peers.expect(
                "a Link Quality TLV with I=0 for " + peer.name(),
                exchanges.subject().mark(),
                peers.answerWindow() + (periodic ? reports.window() : 0),
                heard -> LinkReports.on(peer, heard)
                        .filter(report -> !report.incoming())
                        .isPresent());
    }

    @Then("the device sends {peer} a unicast with its record alone, and I=0")
    public void correctsByUnicast(Peer peer) {
        HeardMessage unicast = expectUnicast(peer);
        boolean single = LinkQuality.in(unicast.message())
                .filter(quality -> quality.entries().size() == 1)
                .isPresent();
        if (!single
                || LinkReports.on(peer, unicast)
                        .flatMap(Report::entry)
                        .filter(entry -> !entry.incoming())
                        .isEmpty()) {
            throw new Unmet("one record, for " + peer.name() + ", with I=0", "other records", unicast.output());
        }
    }

    @Then("the device sends {peer} a Link Quality TLV")
    public void sendsLinkQuality(Peer peer) {
        expectUnicast(peer);
    }

    private HeardMessage expectUnicast(Peer peer) {
        return peers.expect(
                "a unicast Link Quality TLV",
                exchanges.subject().mark(),
                peers.answerWindow(),
                heard -> isCorrection(heard, peer));
    }

    @Then("the device sends {peer} no Link Quality TLV")
    public void doesNotCorrect(Peer peer) {
        peers.expectNone(
                "no reaction",
                exchanges.subjects().get(0).mark(),
                peers.answerWindow(),
                heard -> isCorrection(heard, peer));
    }

    private static boolean isCorrection(HeardMessage heard, Peer peer) {
        return heard.isFor(peer) && heard.message().has(Tlv.LINK_QUALITY);
    }

    @When("{int} more neighbours advertise")
    public void crowdAdvertises(int count) {
        for (int i = 0; i < count; i++) {
            exchanges.send(peers.newPeer(), Command.ADVERTISEMENT, "");
        }
    }

    @When("{peer} sends {int} Advertisements, of which one in {int} arrives")
    public void advertisesWithLoss(Peer peer, int count, int stride) {
        Preconditions.requireSecurity(peers);
        for (int i = 0; i < count; i += stride) {
            long counter = peers.nextCounter().value() + stride - 1;
            exchanges.settle(exchanges.send(peer, Command.ADVERTISEMENT, " with frame counter " + counter));
        }
    }

    @Then("the device advertises an IDR from {int} to {int} for {peer}")
    public void advertisesIdr(int least, int most, Peer peer) {
        Report report = reports.expectNext(peer);
        int idr = report.entry()
                .orElseThrow(() -> Undecided.inconclusive("the device does not list " + peer.name()))
                .idr();
        if (idr < least || idr > most) {
            throw new Unmet(
                    "an IDR from " + least + " to " + most,
                    "IDR " + idr,
                    report.heard().output());
        }
    }
}
