package dev.meshcert.capture;

import dev.meshcert.capture.Echoes.Echo;
import dev.meshcert.capture.net.Datagram;
import dev.meshcert.capture.net.FrameLedger;
import dev.meshcert.capture.net.FrameNumbers;
import dev.meshcert.capture.net.Omission;
import dev.meshcert.capture.net.PortRecord;
import dev.meshcert.protocol.Overheard;
import dev.meshcert.protocol.Overheard.Clarity;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Passes those candidates to the judge that are the protocol's once opened, and notes what it has to leave out. */
final class Sifter {
    private static final int MAX_UNCLAIMED = 256;

    /** A datagram in a flow that may yet turn out to be the protocol's. */
    private record Unclaimed(Datagram datagram, Candidate candidate, Overheard heard) {}

    private final CheckOptions options;
    private final Flows flows;
    private final FrameLedger ledger;
    private final Judge judge;
    private final Echoes echoes = new Echoes();
    private final Deque<Unclaimed> unclaimed = new ArrayDeque<>();
    private final FrameNumbers headersOnly = new FrameNumbers();
    private final Set<String> unheardSenders;
    private long recognitions;
    private long messages;
    private boolean certain;
    private boolean anyOpened;
    private boolean anyShut;

    Sifter(CheckOptions options, Flows flows, FrameLedger ledger, Judge judge) {
        this.options = options;
        this.flows = flows;
        this.ledger = ledger;
        this.judge = judge;
        unheardSenders = new LinkedHashSet<>(options.senders());
    }

    /** Takes each candidate in the capture's order, with what {@link Candidate#open} gave. */
    void sift(Candidate candidate, @Nullable Overheard heard) {
        if (candidate.carried() instanceof Datagram datagram) {
            siftDatagram(datagram, candidate, heard);
        } else if (candidate.carried() instanceof PortRecord record && heard != null) {
            pass(inRecord(record, candidate, heard));
        } else {
            ledger.other(candidate.packet().number());
        }
    }

    private void pass(@Nullable Sighting sighting) {
        if (sighting == null) {
            return;
        }
        if (!options.chooses(sighting.sender())) {
            ledger.other(sighting.number());
            return;
        }
        if (!unheardSenders.isEmpty()) {
            unheardSenders.removeIf(sighting.sender()::isCalled);
        }
        count(sighting);
        account(sighting, judge.judge(sighting));
    }

    private static Sighting inRecord(PortRecord record, Candidate candidate, Overheard heard) {
        return new Sighting(
                candidate.packet().number(),
                candidate.millis(),
                new Sender(candidate.source().episode(), 0, record.sender()),
                record.receiver(),
                record.frame(),
                null,
                Echoes.Match.NONE,
                candidate.source().eavesdropper(),
                heard);
    }

    private void siftDatagram(Datagram datagram, Candidate candidate, @Nullable Overheard heard) {
        Source source = candidate.source();
        if (heard == null) {
            // The suite's own frames stay its own when the device relays them.
            echoes.hear(datagram, candidate.packet(), source);
            ledger.other(candidate.packet().number());
            return;
        }
        if (!flows.carries(datagram.envelope(), source, heard)
                && !(source.isRecorded() && heard.clarity() == Clarity.DECODED)) {
            if (source.port().isEmpty()) {
                unclaimed.add(new Unclaimed(datagram, candidate, heard));
                giveUpUnclaimed(MAX_UNCLAIMED);
            } else {
                ledger.other(candidate.packet().number());
            }
            return;
        }
        if (recognitions != flows.recognitions()) {
            recognitions = flows.recognitions();
            claim();
        }
        pass(sighting(datagram, candidate, heard));
    }

    /** Judges what a newly recognised flow held before. */
    private void claim() {
        for (Iterator<Unclaimed> each = unclaimed.iterator(); each.hasNext(); ) {
            Unclaimed earlier = each.next();
            if (flows.isRecognised(earlier.datagram().envelope())) {
                each.remove();
                pass(sighting(earlier.datagram(), earlier.candidate(), earlier.heard()));
            }
        }
    }

    private void giveUpUnclaimed(int kept) {
        while (unclaimed.size() > kept) {
            ledger.leaveOut(
                    Omission.OTHER_TRAFFIC,
                    unclaimed.remove().candidate().packet().number());
        }
    }

    private @Nullable Sighting sighting(Datagram datagram, Candidate candidate, Overheard heard) {
        Source source = candidate.source();
        long number = candidate.packet().number();
        boolean overIpv6 = source.port().isPresent();
        if (!heard.authentic() && (datagram.lacksContext() || datagram.isDamaged())) {
            ledger.leaveOut(datagram.lacksContext() ? Omission.CONTEXT : Omission.BAD_CHECKSUM, number);
            return null;
        }
        return new Sighting(
                number,
                candidate.millis(),
                overIpv6 ? Sender.node(source.episode(), datagram.envelope().source()) : Sender.socket(datagram),
                overIpv6 ? "" : datagram.destinationSocket(),
                candidate.frame(),
                datagram,
                echoes.hear(datagram, candidate.packet(), source),
                source.eavesdropper(),
                heard);
    }

    private void count(Sighting sighting) {
        Overheard heard = sighting.heard();
        Clarity clarity = heard.clarity();
        messages += clarity.isMessage() ? 1 : 0;
        certain |= clarity.isMessage() || heard.authentic() || sighting.sender().episode() != 0 || flows.areGiven();
        anyOpened |= !heard.key().isEmpty();
        anyShut |= clarity == Clarity.LOCKED || clarity == Clarity.HEADER_ONLY;
    }

    private void account(Sighting sighting, boolean blamed) {
        Clarity clarity = sighting.heard().clarity();
        Echo echo = sighting.match().echo();
        long number = sighting.number();
        if (clarity == Clarity.LOCKED) {
            ledger.leaveOut(Omission.LOCKED, number);
        } else if (echo != Echo.NONE && !blamed) {
            ledger.leaveOut(echo == Echo.COPY ? Omission.COPY : Omission.PERHAPS_COPY, number);
        } else if (clarity == Clarity.MALFORMED && !blamed) {
            ledger.leaveOut(Omission.UNREADABLE, number);
        } else {
            ledger.judged(number);
            if (clarity == Clarity.HEADER_ONLY) {
                headersOnly.add(number);
            }
        }
    }

    /** After the last candidate. */
    void finish() {
        giveUpUnclaimed(0);
    }

    Heard heard(Evidence evidence, List<String> otherNotices) {
        List<String> notices = new ArrayList<>(ledger.notices());
        if (headersOnly.count() > 0) {
            notices.add(headersOnly + ": judged by the header alone, since no --key opens the rest");
        }
        notices.addAll(otherNotices);
        unheardSenders.forEach(sender -> notices.add("no message is from --sender " + sender));
        boolean keyGiven = !options.keys().isEmpty() || !options.threadKey().isEmpty();
        return new Heard(evidence, messages, certain, keyGiven && anyShut && !anyOpened, notices);
    }
}
