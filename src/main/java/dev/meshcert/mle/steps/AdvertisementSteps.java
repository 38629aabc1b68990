package dev.meshcert.mle.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Unmet;
import dev.meshcert.device.Controls;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.steps.LinkReports.Report;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Profile;
import io.cucumber.java.en.Given;
import io.cucumber.java.en.Then;
import io.cucumber.java.en.When;
import java.util.Optional;

/** Steps about what the device advertises. */
public final class AdvertisementSteps {
    private final Peers peers;
    private final Exchanges exchanges;
    private final LinkReports reports;
    private final KeepAlive keepAlive;

    public AdvertisementSteps(Peers peers, Exchanges exchanges, LinkReports reports, KeepAlive keepAlive) {
        this.keepAlive = keepAlive;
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
                "a multicast Advertisement with a Link Quality TLV", peers.mark(), window, HeardMessage::advertises);
    }

    @Deprecated
    @Then("the device advertises I={int} for {peer}")
    public void advertisesIncoming(int flag, Peer peer) {
        reports.expectFlag("I", flag == 1, peer, reports.next(peer));
    }

    @Deprecated
    @Then("the device advertises I={int} for {peer} for {int} s")
    public void keepsAdvertisingIncoming(int flag, Peer peer, int seconds) {
        long end = peers.session().now() + 1000L * seconds;
        do {
            advertisesIncoming(flag, peer);
        } while (peers.session().now() < end);
    }

    @Deprecated
    @Then("the device advertises O={int} for {peer}")
    public void advertisesOutgoing(int flag, Peer peer) {
        reports.expectFlag("O", flag == 1, peer, reports.next(peer));
    }

    @Deprecated
    @Then("the device advertises I={int} O={int} for {peer}")
    public void advertisesBoth(int incoming, int outgoing, Peer peer) {
        Optional<Report> next = reports.next(peer);
        reports.expectFlag("I", incoming == 1, peer, next);
        reports.expectFlag("O", outgoing == 1, peer, next);
    }

    /** A full device that accepts may drop this link as well as another. */
    @Then("the device advertises I for {peer} as it answered")
    public void advertisesAsAnswered(Peer peer) {
        HeardMessage answer = exchanges.expectAnswer(exchanges.subject());
        Optional<Report> next = reports.next(peer);
        boolean accepted = exchanges.lastWord(peer, answer).message().accepts();
        if (!accepted || new Capacity(peers).hasRoomFor(peer)) {
            reports.expectFlag("I", accepted, peer, next);
        }
    }

    /** Listens until the device has been round all its links, since any page of a long list may be marked wrongly. */
    @Then("no complete list leaves out a neighbour that has a link")
    public void completeListsAreComplete() {
        // A device need list only the neighbours whose link quality it has measured.
        exchanges.linked().forEach(peer -> exchanges.sendAside(peer, Command.ADVERTISEMENT, " with I=1 O=1"));
        Mark mark = peers.mark();
        long settled = peers.settledAt();
        exchanges.linked().forEach(peer -> reports.since(peer, mark, settled));
        if (peers.heard.since(mark).stream()
                .anyMatch(heard -> LinkQuality.in(heard.message())
                        .filter(list -> !list.complete())
                        .isPresent())) {
            Profile profile = peers.session().profile();
            if (!profile.can(Controls.RESET) && profile.has(Names.LINK_TIMEOUT)) {
                // The neighbours of earlier scenarios may swell the list until none is complete.
                keepAlive.waitFor(profile.timer(Names.LINK_TIMEOUT));
            }
            Mark again = peers.mark();
            exchanges.linked().forEach(peer -> reports.since(peer, again, again.time()));
        }
        for (HeardMessage heard : peers.heard.all()) {
            Optional<LinkQuality> list = LinkQuality.in(heard.message()).filter(LinkQuality::complete);
            for (Peer peer : exchanges.linked()) {
                boolean due = heard.datagram().isMulticast()
                        ? heard.time() > settled
                        : heard.time()
                                > peer.last(Command.LINK_REQUEST)
                                        .orElseThrow()
                                        .mark()
                                        .time();
                if (due
                        && list.isPresent()
                        && list.get().entryFor(peer.linkLayerAddresses()).isEmpty()) {
                    reports.requireUnbrokenContact(peer);
                    throw new Unmet(
                            "a record for " + peer.name() + ", or C=0", "a complete list without it", heard.output());
                }
            }
        }
    }

    @Deprecated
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

    @Deprecated
    @When("{peer} sends {int} Advertisements, of which one in {int} arrives")
    public void advertisesWithLoss(Peer peer, int count, int stride) {
        exchanges.advertiseWithLoss(peer, count, stride);
    }

    @Deprecated
    @Then("the device advertises an IDR from {int} to {int} for {peer}")
    public void advertisesIdr(int least, int most, Peer peer) {
        reports.expectIdr(least, most, peer, reports.next(peer));
    }
}
