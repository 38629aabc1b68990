package dev.meshcert.capture.select;

import dev.meshcert.capture.CheckOptions;
import dev.meshcert.capture.decode.Datagram;
import dev.meshcert.capture.decode.FrameLedger;
import dev.meshcert.capture.decode.FrameNumbers;
import dev.meshcert.capture.decode.OmissionCause;
import dev.meshcert.capture.decode.PortRecord;
import dev.meshcert.capture.select.DuplicateDetector.Repeat;
import dev.meshcert.protocol.Overheard;
import dev.meshcert.protocol.Overheard.Clarity;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Passes those candidates to the judge that are the protocol's once opened, and notes what it has to leave out. */
public final class FrameFilter {
    private static final int MAX_UNCLAIMED = 256;

    /** A datagram in a flow that may yet turn out to be the protocol's. */
    private record Unclaimed(Datagram datagram, Candidate candidate, Overheard heard) {}

    private final CheckOptions options;
    private final UdpFlowClassifier flows;
    private final FrameLedger ledger;
    private final Predicate<CapturedMessage> judge;
    private final DuplicateDetector duplicates = new DuplicateDetector();
    private final Deque<Unclaimed> unclaimed = new ArrayDeque<>();
    private final FrameNumbers headersOnly = new FrameNumbers();
    private final Set<String> unheardSenders;
    private long recognitions;
    private long messages;
    private boolean certain;
    private boolean anyOpened;
    private boolean anyShut;

    /** The judge tells whether a message broke a rule. */
    public FrameFilter(
            CheckOptions options, UdpFlowClassifier flows, FrameLedger ledger, Predicate<CapturedMessage> judge) {
        this.options = options;
        this.flows = flows;
        this.ledger = ledger;
        this.judge = judge;
        unheardSenders = new LinkedHashSet<>(options.senders());
    }

    /** Takes each candidate in the capture's order, with what {@link Candidate#open} gave. */
    void filter(Candidate candidate, @Nullable Overheard heard) {
        if (candidate.carried() instanceof Datagram datagram) {
            filterDatagram(datagram, candidate, heard);
        } else if (candidate.carried() instanceof PortRecord record && heard != null) {
            pass(inRecord(record, candidate, heard));
        } else {
            ledger.other(candidate.packet().number());
        }
    }

    private void pass(@Nullable CapturedMessage captured) {
        if (captured == null) {
            return;
        }
        if (!options.chooses(captured.sender())) {
            ledger.other(captured.number());
            return;
        }
        if (!unheardSenders.isEmpty()) {
            unheardSenders.removeIf(captured.sender()::isCalled);
        }
        count(captured);
        account(captured, judge.test(captured));
    }

    private static CapturedMessage inRecord(PortRecord record, Candidate candidate, Overheard heard) {
        return new CapturedMessage(
                candidate.packet().number(),
                candidate.millis(),
                new Sender(candidate.source().episode(), 0, record.sender()),
                record.receiver(),
                record.frame(),
                null,
                DuplicateDetector.Match.NONE,
                candidate.source().eavesdropper(),
                heard);
    }

    private void filterDatagram(Datagram datagram, Candidate candidate, @Nullable Overheard heard) {
        FrameSource source = candidate.source();
        if (heard == null) {
            // The suite's own frames stay its own when the device relays them.
            duplicates.hear(datagram, candidate.packet(), source);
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
        pass(captured(datagram, candidate, heard));
    }

    /** Judges what a newly recognised flow held before. */
    private void claim() {
        for (Iterator<Unclaimed> each = unclaimed.iterator(); each.hasNext(); ) {
            Unclaimed earlier = each.next();
            if (flows.isRecognised(earlier.datagram().envelope())) {
                each.remove();
                pass(captured(earlier.datagram(), earlier.candidate(), earlier.heard()));
            }
        }
    }

    private void giveUpUnclaimed(int kept) {
        while (unclaimed.size() > kept) {
            ledger.leaveOut(
                    OmissionCause.OTHER_TRAFFIC,
                    unclaimed.remove().candidate().packet().number());
        }
    }

    private @Nullable CapturedMessage captured(Datagram datagram, Candidate candidate, Overheard heard) {
        FrameSource source = candidate.source();
        long number = candidate.packet().number();
        boolean overIpv6 = source.port().isPresent();
        if (!heard.authentic() && (datagram.lacksContext() || datagram.isDamaged())) {
            ledger.leaveOut(datagram.lacksContext() ? OmissionCause.CONTEXT : OmissionCause.BAD_CHECKSUM, number);
            return null;
        }
        return new CapturedMessage(
                number,
                candidate.millis(),
                overIpv6 ? Sender.node(source.episode(), datagram.envelope().source()) : Sender.socket(datagram),
                overIpv6 ? "" : datagram.destinationSocket(),
                candidate.frame(),
                datagram,
                duplicates.hear(datagram, candidate.packet(), source),
                source.eavesdropper(),
                heard);
    }

    private void count(CapturedMessage captured) {
        Overheard heard = captured.heard();
        Clarity clarity = heard.clarity();
        messages += clarity.isMessage() ? 1 : 0;
        certain |= clarity.isMessage() || heard.authentic() || captured.sender().episode() != 0 || flows.areGiven();
        anyOpened |= !heard.key().isEmpty();
        anyShut |= clarity == Clarity.LOCKED || clarity == Clarity.HEADER_ONLY;
    }

    private void account(CapturedMessage captured, boolean blamed) {
        Clarity clarity = captured.heard().clarity();
        Repeat repeat = captured.match().repeat();
        long number = captured.number();
        if (clarity == Clarity.LOCKED) {
            ledger.leaveOut(OmissionCause.LOCKED, number);
        } else if (repeat != Repeat.NONE && !blamed) {
            ledger.leaveOut(repeat == Repeat.COPY ? OmissionCause.COPY : OmissionCause.PERHAPS_COPY, number);
        } else if (clarity == Clarity.MALFORMED && !blamed) {
            ledger.leaveOut(OmissionCause.UNREADABLE, number);
        } else {
            ledger.judged(number);
            if (clarity == Clarity.HEADER_ONLY) {
                headersOnly.add(number);
            }
        }
    }

    /** After the last candidate. */
    public void finish() {
        giveUpUnclaimed(0);
    }

    public FilterSummary summary(List<String> otherNotices) {
        List<String> notices = new ArrayList<>(ledger.notices());
        if (headersOnly.count() > 0) {
            notices.add(headersOnly + ": judged by the header alone, since no --key opens the rest");
        }
        notices.addAll(otherNotices);
        unheardSenders.forEach(sender -> notices.add("no message is from --sender " + sender));
        boolean keyGiven = !options.keys().isEmpty() || !options.threadKey().isEmpty();
        return new FilterSummary(messages, certain, keyGiven && anyShut && !anyOpened, notices);
    }
}
