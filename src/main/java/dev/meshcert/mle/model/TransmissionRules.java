package dev.meshcert.mle.model;

import dev.meshcert.device.Envelope;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Network;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.protocol.Findings;

/** The rules of sections 7 and 9 on how a message travels. */
final class TransmissionRules {
    private TransmissionRules() {}

    static void judge(Datagram datagram, Network network, Findings findings) {
        Envelope envelope = datagram.envelope();
        if (envelope.sourcePort() == network.port() && envelope.destinationPort() == network.port()) {
            findings.held(Rules.PORT);
        } else {
            findings.broken(
                    Rules.PORT,
                    "UDP port " + network.port() + " at both ends",
                    "port " + envelope.sourcePort() + " to port " + envelope.destinationPort());
        }
        if (datagram.header() != null) {
            findings.held(Rules.SECURED);
        } else {
            findings.broken(
                    Rules.SECURED,
                    "a secured message",
                    "an unsecured " + datagram.message().title());
        }
        if (datagram.message().isOneHop()) {
            judgeOneHop(datagram, findings);
        } else if (datagram.message().is(Command.UPDATE) && datagram.staysOnLink()) {
            judgeHopLimit(Rules.UPDATE_HOP_LIMIT, datagram, findings);
        }
    }

    /** A device that is set to authenticate its messages has not secured one that has no MIC. */
    static void judgeLevel(Datagram datagram, AuxHeader header, Network network, Findings findings) {
        if (header.micLength() == 0 && network.isAuthenticated()) {
            findings.broken(
                    Rules.SECURED,
                    "a MIC, as at the declared security level " + network.securityLevel(),
                    datagram.message().title() + " at level " + header.level() + ", which has none");
        }
    }

    private static void judgeOneHop(Datagram datagram, Findings findings) {
        if (Network.isOneHopDestination(datagram.destination())) {
            judgeHopLimit(Rules.ONE_HOP, datagram, findings);
        } else {
            findings.broken(
                    Rules.ONE_HOP,
                    "a link-local unicast destination, ff02::1 or ff02::2",
                    datagram.message().title() + " to " + datagram.destination());
        }
        if (datagram.envelope().linkSecured()) {
            findings.broken(
                    Rules.NO_LINK_SECURITY,
                    "no link-layer security",
                    "a link-secured " + datagram.message().title());
        } else {
            findings.held(Rules.NO_LINK_SECURITY);
        }
    }

    private static void judgeHopLimit(String rule, Datagram datagram, Findings findings) {
        int hopLimit = datagram.envelope().hopLimit();
        if (hopLimit == Network.HOP_LIMIT) {
            findings.held(rule);
        } else {
            findings.broken(rule, "hop limit 255", datagram.message().title() + " with hop limit " + hopLimit);
        }
    }
}
