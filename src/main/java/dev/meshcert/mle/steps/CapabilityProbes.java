package dev.meshcert.mle.steps;

import dev.meshcert.bench.Mark;
import dev.meshcert.bench.Session;
import dev.meshcert.bench.Undecided;
import dev.meshcert.bench.Unmet;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Controls;
import dev.meshcert.device.RefusedException;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.protocol.CapabilityProbe;
import dev.meshcert.protocol.Profile;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Provokes the optional features that a device does not declare. What these do not report, the model does. */
public final class CapabilityProbes {
    /** How long to listen for what has no declared timer, on a real and on a stepped clock. */
    private static final long REAL_PATIENCE = 200_000;

    private static final long STEPPED_PATIENCE = 1_800_000;
    private static final long RETRANSMISSION_PATIENCE = 30_000;

    /** No scenario needs more links than this, so a declaration below it is checked against the lists too. */
    private static final int MOST_LINKS_NEEDED = 2;

    private static final int LOSSY_IDR = 2 * LinkQuality.PERFECT_IDR;

    private record Probe(Set<String> capabilities, Consumer<CapabilityProbes> play) {}

    private static final List<Probe> PROBES = List.of(
            new Probe(
                    Set.of(
                            Names.CHALLENGE_BACK,
                            Names.SHORT_ADDRESS,
                            Names.ROUTER,
                            Names.PARAMETER_REQUESTS,
                            Names.UNICAST_LINK_QUALITY),
                    CapabilityProbes::answers),
            new Probe(Set.of(Names.LINK_SECURITY), CapabilityProbes::linkSecurity),
            new Probe(Set.of(Names.RETRANSMISSION), CapabilityProbes::retransmission),
            new Probe(Set.of(Names.SENDS_UPDATES), CapabilityProbes::announcement),
            new Probe(Set.of(Names.SENDS_PARAMETER_REQUESTS), CapabilityProbes::parameterRequest),
            new Probe(
                    Set.of(Names.ADVERTISEMENTS, Names.LINK_TIMEOUT, Names.COUNTER_IDR),
                    CapabilityProbes::advertisements),
            new Probe(Set.of(), CapabilityProbes::updates),
            new Probe(Set.of(), CapabilityProbes::capacity));

    private final Peers peers;
    private final Session session;
    private final Profile profile;
    private final ParameterValues values;
    private final Exchanges exchanges;
    private final KeepAlive keepAlive;

    CapabilityProbes(Peers peers) {
        this.peers = peers;
        session = peers.session();
        profile = session.profile();
        values = new ParameterValues(peers);
        exchanges = new Exchanges(peers, values);
        keepAlive = new KeepAlive(peers, exchanges);
    }

    public static List<CapabilityProbe> all() {
        return PROBES.stream()
                .map(probe -> new CapabilityProbe(
                        probe.capabilities(), session -> probe.play().accept(new CapabilityProbes(new Peers(session)))))
                .toList();
    }

    void playUndeclared() {
        for (Probe probe : PROBES) {
            try {
                if (!probe.capabilities().stream().allMatch(profile::has)) {
                    probe.play().accept(this);
                }
            } catch (Unmet | Undecided | UnsupportedException | RefusedException e) {
                // Nothing more showed.
            }
        }
    }

    private void answers() {
        Peer peer = peers.newPeer();
        exchanges.handshake(peer, "");
        prompt(peer, Command.LINK_REQUEST, " to ff02::2");
        for (Command carrier :
                List.of(Command.ADVERTISEMENT, Command.LINK_REQUEST, Command.ADVERTISEMENT, Command.LINK_REQUEST)) {
            prompt(peer, carrier, " to the device with a Network Parameter Request");
        }
        prompt(peers.newPeer(), Command.ADVERTISEMENT, " with I=0 O=1");
    }

    private void prompt(Peer peer, Command command, String clauses) {
        exchanges.send(peer, command, clauses);
        session.waitFor(peers.answerWindow() + session.tolerance() + 1);
    }

    private void linkSecurity() {
        profile.require(Controls.CONFIGURE);
        Peer stranger = peers.newPeer();
        peers.expect(
                "Link Reject",
                exchanges.sendSecuredData(stranger),
                peers.answerWindow(),
                heard -> heard.isFor(stranger) && heard.message().is(Command.LINK_REJECT));
        session.findings().used(Names.LINK_SECURITY);
    }

    private void retransmission() {
        Peer peer = peers.newPeer();
        HeardMessage first = profile.can(Names.LINK_REQUEST)
                ? exchanges.challenge(peer)
                : exchanges.expectAnswer(exchanges.send(peer, Command.LINK_REQUEST, ""));
        Exchanges.challengeIn(first);
        peers.expect(
                "a retransmission",
                peers.after(first),
                RETRANSMISSION_PATIENCE,
                heard -> heard.challenges(peer)
                        && heard.message().command() == first.message().command());
        session.findings().used(Names.RETRANSMISSION);
    }

    private void announcement() {
        exchanges.handshake(peers.newPeer(), "");
        Mark mark = peers.act(Names.SET_PARAMETER, ParameterValues.asFields(values.next(values.preferredId())));
        peers.expect(
                "an Update",
                mark,
                peers.answerWindow(),
                heard -> heard.message().is(Command.UPDATE));
        session.findings().used(Names.SENDS_UPDATES);
    }

    private void parameterRequest() {
        new AnnouncementSteps(peers, values).asksForParameters(peers.newPeer());
        session.findings().used(Names.SENDS_PARAMETER_REQUESTS);
    }

    private void advertisements() {
        Peer peer = peers.newPeer();
        exchanges.handshake(peer, "");
        exchanges.send(peer, Command.ADVERTISEMENT, " with I=1 O=1");
        session.waitFor(peers.answerWindow());
        long patience = profile.hasSteppedClock() ? STEPPED_PATIENCE : REAL_PATIENCE;
        if (!profile.has(Names.ADVERTISEMENTS)) {
            // One list may tell of the new link, and one of its end.
            Mark mark = peers.mark();
            for (int lists = 0; lists < 3; lists++) {
                peers.expect(
                        "an Advertisement",
                        peers.mark(),
                        mark.time() + patience - session.now(),
                        HeardMessage::advertises);
            }
            session.findings().used(Names.ADVERTISEMENTS);
            exchanges.handshake(peer, "");
        }
        if (!profile.has(Names.COUNTER_IDR) && peers.network().isSecured()) {
            idr(peer, patience);
        }
        if (!profile.has(Names.LINK_TIMEOUT)) {
            linkTimeout(peer, 2 * patience);
        }
    }

    private void idr(Peer peer, long patience) {
        exchanges.advertiseWithLoss(peer, 40, 1);
        int lossless = idrOf(peer, patience);
        exchanges.advertiseWithLoss(peer, 320, 4);
        if (lossless > 0 && lossless < LOSSY_IDR && idrOf(peer, patience) >= LOSSY_IDR) {
            session.findings().used(Names.COUNTER_IDR);
        }
    }

    private int idrOf(Peer peer, long patience) {
        return peers.heard
                .await(peers.mark(), patience, HeardMessage::advertises)
                .flatMap(heard -> LinkReports.on(peer, heard))
                .flatMap(LinkReports.Report::entry)
                .map(LinkQuality.Entry::idr)
                .orElse(0);
    }

    private void linkTimeout(Peer peer, long patience) {
        exchanges.link(peer, "");
        long window = Math.max(patience, 2 * profile.claims().timers().number(Names.LINK_TIMEOUT, 0));
        for (boolean linked : List.of(true, false)) {
            peers.expect(
                    "a report",
                    peers.mark(),
                    window,
                    heard -> LinkReports.on(peer, heard)
                            .filter(report -> report.incoming() == linked)
                            .isPresent());
        }
        session.findings().used(Names.LINK_TIMEOUT);
    }

    /** A new channel or PAN may end the link, so each Update has a handshake before it. */
    private void updates() {
        for (int id = NetworkParameter.TITLES.size() - 1; id >= 0; id--) {
            boolean declared = values.declaredIds().contains(id);
            if (profile.can(Controls.CONFIGURE) && (!declared || !profile.has(Names.UPDATES))) {
                exchanges.handshake(peers.peer("A"), "");
                MessageBuilder update = new MessageBuilder(peers, values, peers.peer("A"), Command.UPDATE);
                // A device may stop permitting joins by itself, so only the other value shows anything.
                update.addParameter(
                        id == NetworkParameter.PERMIT_JOINING
                                ? new NetworkParameter(id, 0, Bytes.of(1))
                                : values.any(id));
                exchanges.settle(update.send());
            }
        }
        if (!profile.can(Controls.CONFIGURE) && !profile.has(Names.UPDATES)) {
            updateByAsking();
        }
    }

    private void updateByAsking() {
        Peer peer = peers.peer("A");
        exchanges.handshake(peer, "");
        SentMessage update = exchanges.send(peer, Command.UPDATE, "");
        exchanges.settle(update);
        NetworkParameter given =
                NetworkParameter.in(update.datagram().message()).get(0);
        Mark asked = exchanges
                .send(peer, Command.LINK_REQUEST, " with a Network Parameter Request")
                .mark();
        peers.expect(
                "the new value",
                asked,
                peers.answerWindow(),
                heard -> NetworkParameter.in(heard.message()).contains(given));
        session.findings().used(Names.UPDATES);
    }

    /** Asks for links until the device has had enough. Without an agent, its other neighbours are unknown. */
    private void capacity() {
        long declared = profile.claims().values().number(Names.MAX_LINKS, -1);
        boolean alone = profile.can(Controls.CONFIGURE);
        if (!alone && (declared < 0 || (declared >= MOST_LINKS_NEEDED && profile.has(Names.REJECTS_WHEN_FULL)))) {
            return;
        }
        for (int granted = 0; granted <= Capacity.MOST_LINKS_TO_FILL; granted++) {
            Peer peer = peers.newPeer();
            keepAlive.speak();
            Optional<HeardMessage> answer =
                    exchanges.awaitAnswer(exchanges.send(peer, Command.LINK_REQUEST, ""), peers.answerWindow());
            answer.ifPresent(given -> exchanges.finish(peer, given));
            if (answer.isEmpty()
                    || !exchanges.lastWord(peer, answer.get()).message().accepts()) {
                if (answer.isPresent()) {
                    session.findings().used(Names.REJECTS_WHEN_FULL);
                }
                boolean exact = answer.isPresent() && alone;
                if (exact ? granted != declared : declared >= 0 && granted > declared) {
                    session.findings().corrected(Names.MAX_LINKS, granted);
                }
                return;
            }
        }
        if (declared >= 0 && declared < MOST_LINKS_NEEDED) {
            correctFromLists(declared);
        }
    }

    /** A device that accepts every request may drop an older link for each. */
    private void correctFromLists(long declared) {
        Mark mark = peers.mark();
        long window = profile.claims().timers().number(Names.ADVERTISEMENT, 0) + peers.answerWindow();
        long links = keepAlive
                .during(mark, window, waited -> peers.heard.await(mark, waited, HeardMessage::advertises))
                .flatMap(heard -> LinkQuality.in(heard.message()))
                .map(list -> list.entries().stream()
                        .filter(LinkQuality.Entry::incoming)
                        .count())
                .orElse(0L);
        if (Math.max(1, links) > declared) {
            session.findings().corrected(Names.MAX_LINKS, Math.max(1, links));
        }
    }
}
