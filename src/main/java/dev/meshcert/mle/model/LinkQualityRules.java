package dev.meshcert.mle.model;

import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Rules;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.model.RecentMap;
import dev.meshcert.protocol.Findings;
import dev.meshcert.text.Durations;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Sections 3, 6.3 and 6.8: the flags in each Link Quality TLV that the device sends, in whatever command. */
final class LinkQualityRules {
    /** A complete list that left a neighbour out. */
    private record Omission(long time, int grants, boolean inUnicast) {}

    private final Declarations declared;
    private final DeviceState device;
    private final NeighbourTable neighbours;
    private final UnpromptedUnicastRules reactions;
    private final Map<Neighbour, Omission> omissions = new RecentMap<>(2048);
    private final RepeatedBreaches droppedOnCue = new RepeatedBreaches(2);
    private final RepeatedBreaches neverShown = new RepeatedBreaches(3);

    /** Until a flag has been seen clear for some neighbour, it may simply be stuck, whatever came. */
    private boolean seenIncomingClear;

    private boolean seenOutgoingClear;

    /** Once a flag has been set with no cause at all, a discarded message is no likelier a cause than none. */
    private boolean reportsWrongly;

    LinkQualityRules(Declarations declared, DeviceState device, UnpromptedUnicastRules reactions) {
        this.declared = declared;
        this.device = device;
        this.reactions = reactions;
        neighbours = device.neighbours();
    }

    void sent(long time, Datagram datagram, LinkQuality list, Findings findings) {
        Set<Neighbour> listed = new HashSet<>();
        for (LinkQuality.Entry entry : list.entries()) {
            Neighbour neighbour = neighbours.listedAs(entry.address());
            if (neighbour != null) {
                listed.add(neighbour);
                seenIncomingClear |= !entry.incoming();
                seenOutgoingClear |= !entry.outgoing();
                judgeRecord(time, neighbour, entry, datagram, findings);
            } else if (entry.incoming() && neighbours.knowsAll() && list.addressSize() == LinkQuality.EUI64_SIZE) {
                findings.broken(
                        Rules.RECEIVE_STATE,
                        "I=1 only for a neighbour that has asked for a link",
                        "I=1 for " + entry.address() + ", which is no neighbour's address");
            }
        }
        neighbours.listed(listed.size());
        if (list.complete() && datagram.message().all(Tlv.LINK_QUALITY).size() == 1) {
            for (Neighbour neighbour : neighbours.all()) {
                if (!listed.contains(neighbour)) {
                    judgeOmission(time, neighbour, list, datagram, findings);
                }
            }
        }
    }

    private static boolean reaches(Datagram datagram, Neighbour neighbour) {
        return datagram.isMulticast() || datagram.destination().eui64() == neighbour.address.eui64();
    }

    private void judgeRecord(
            long time, Neighbour neighbour, LinkQuality.Entry entry, Datagram datagram, Findings findings) {
        neighbours.update(neighbour, time);
        neighbour.listedWithSize = entry.address().length();
        Omission omission = omissions.remove(neighbour);
        if (omission != null) {
            judgeReturn(neighbour, entry, omission, datagram, findings);
        }
        if (entry.incoming()) {
            judgeSet("I", neighbour.receive, seenIncomingClear, time, findings);
            judgeSilence(time, neighbour, findings);
            neighbour.confirmedAt = time;
        } else {
            judgeDrop(time, neighbour, findings);
            if (reaches(datagram, neighbour)) {
                reactions.toldOfNoLink(neighbour, findings);
            }
        }
        if (entry.outgoing()) {
            judgeSet("O", neighbour.transmit, seenOutgoingClear, time, findings);
        } else {
            judgeClearOutgoing(time, neighbour, entry.incoming(), findings);
        }
        neighbour.receive.reported(entry.incoming(), time);
        neighbour.transmit.reported(entry.outgoing(), time);
    }

    private void judgeSet(String flag, LinkState state, boolean seenClear, long time, Findings findings) {
        Flaw suspect = state.suspectFor(true);
        if (state.permits(true, time)) {
            findings.held(state.rule());
        } else if (suspect == null) {
            reportsWrongly = true;
            droppedOnCue.excuse();
            findings.broken(state.rule(), flag + "=0, since " + state.reason(), flag + "=1");
        } else if (!reportsWrongly && (state.isConfirmed() || (state.isUntouched() && seenClear))) {
            suspect.blame(flag + "=1 for its sender", findings);
        }
    }

    /** A device may drop any link at any time, so one drop proves nothing. Drops that follow a cause do. */
    private void judgeDrop(long time, Neighbour neighbour, Findings findings) {
        LinkState state = neighbour.receive;
        Flaw suspect = state.suspectFor(false);
        if (state.permits(false, time)) {
            findings.held(Rules.RECEIVE_STATE);
        } else if (suspect != null) {
            if (state.isConfirmed() || suspect.rule().equals(Rules.TIMEOUT)) {
                suspect.blameForReplacing("the end of a link", droppedOnCue.filter(findings));
            }
        } else if (state.isConfirmed()) {
            device.droppedLinkAtWill();
            droppedOnCue.excuse();
            neverShown.excuse();
        } else {
            neverShown
                    .filter(findings)
                    .broken(Rules.RECEIVE_STATE, "I=1, since " + state.reason(), "I=0, or a complete list without it");
        }
    }

    private void judgeClearOutgoing(long time, Neighbour neighbour, boolean linked, Findings findings) {
        LinkState state = neighbour.transmit;
        Flaw suspect = state.suspectFor(false);
        if (state.permits(false, time)) {
            findings.held(state.rule());
            return;
        }
        // With I=0 the device may have dropped the neighbour, and both states with it.
        if (!linked && (neighbour.established || state.isConfirmed() || suspect != null)) {
            return;
        }
        if (suspect == null) {
            (linked ? findings : neverShown.filter(findings))
                    .broken(state.rule(), "O=1, since " + state.reason(), "O=0");
        } else if (state.isConfirmed()) {
            suspect.blameForReplacing("O=0 for its sender", findings);
        }
    }

    private void judgeSilence(long time, Neighbour neighbour, Findings findings) {
        long silence = time - neighbour.lastContact;
        if (!declared.endsSilentLinks || !declared.reliable) {
            return;
        }
        if (silence > neighbour.timeout.longestSilence(declared)) {
            findings.broken(
                    Rules.TIMEOUT,
                    "I=0 for a neighbour that has outstayed its timeout",
                    "I=1 after a silence of " + Durations.format(silence));
        } else if (silence > declared.linkTimeout) {
            findings.held(Rules.TIMEOUT);
        }
    }

    /** A complete list holds the routers for which the device has link quality data, which need not be all it knows. */
    private void judgeOmission(long time, Neighbour neighbour, LinkQuality list, Datagram datagram, Findings findings) {
        if (reaches(datagram, neighbour)) {
            reactions.toldOfNoLink(neighbour, findings);
        }
        boolean belongs = neighbour.listedWithSize == list.addressSize()
                ? list.addressSize() == LinkQuality.EUI64_SIZE || !neighbour.aliased
                : neighbour.listedWithSize == 0 && list.addressSize() == LinkQuality.EUI64_SIZE;
        if (!belongs || !neighbour.hasAdvertised || neighbour.sleepy) {
            return;
        }
        neighbours.update(neighbour, time);
        if (datagram.isMulticast()) {
            judgeDrop(time, neighbour, findings);
            neighbour.receive.reported(false, time);
            neighbour.transmit.allow(false, time);
            omissions.put(neighbour, new Omission(time, neighbour.grants, false));
        } else if (neighbour.isLinked() && time > neighbour.confirmedAt) {
            omissions.putIfAbsent(neighbour, new Omission(time, neighbour.grants, true));
        }
    }

    /** A neighbour that is listed again, with nothing heard in between, was known all along. */
    private void judgeReturn(
            Neighbour neighbour, LinkQuality.Entry entry, Omission omission, Datagram datagram, Findings findings) {
        if (omission.inUnicast() && entry.incoming() && omission.grants() == neighbour.grants) {
            findings.broken(Rules.CORRECTS, "C=0 in a unicast that leaves a linked neighbour out", "C=1");
        } else if (!omission.inUnicast()
                && !entry.incoming()
                && declared.reliable
                && datagram.isMulticast()
                && neighbour.lastContact + declared.answerWindow < omission.time()) {
            findings.broken(
                    Rules.LINK_QUALITY_FORMAT,
                    "C=1 only in a list of all the routers that the device knows",
                    "a record for one that the last complete list left out");
        }
    }
}
