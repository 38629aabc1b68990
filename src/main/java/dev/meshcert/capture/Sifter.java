package dev.meshcert.capture;

import dev.meshcert.capture.Echoes.Echo;
import dev.meshcert.capture.net.Datagram;
import dev.meshcert.capture.net.Omission;
import dev.meshcert.capture.net.Omissions;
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
    private final Omissions omissions;
    private final Judge judge;
    private final Echoes echoes = new Echoes();
    private final Deque<Unclaimed> unclaimed = new ArrayDeque<>();
    private final Set<String> unheardSenders;
    private long recognitions;
    private long messages;
    private boolean certain;
    private boolean anyOpened;
    private boolean anyShut;

    Sifter(CheckOptions options, Flows flows, Omissions omissions, Judge judge) {
        this.options = options;
        this.flows = flows;
        this.omissions = omissions;
        this.judge = judge;
        unheardSenders = new LinkedHashSet<>(options.senders());
    }

    /** Takes each candidate in the capture's order, with what {@link Candidate#open} gave. */
    void sift(Candidate candidate, @Nullable Overheard heard) {
        Sighting sighting = null;
        if (candidate.carried() instanceof Datagram datagram) {
            sighting = inDatagram(datagram, candidate, heard);
        } else if (candidate.carried() instanceof PortRecord record && heard != null) {
            sighting = inRecord(record, candidate, heard);
        }
        pass(sighting);
    }

    private void pass(@Nullable Sighting sighting) {
        if (sighting != null && options.chooses(sighting.sender())) {
            if (!unheardSenders.isEmpty()) {
                unheardSenders.removeIf(sighting.sender()::isCalled);
            }
            count(sighting);
            judge.judge(sighting);
        }
    }

    private static Sighting inRecord(PortRecord record, Candidate candidate, Overheard heard) {
        return new Sighting(
                candidate.packet().number(),
                candidate.millis(),
                new Sender(candidate.source().episode(), 0, record.sender()),
                record.receiver(),
                record.frame(),
                true,
                Echo.NONE,
                candidate.source().eavesdropper(),
                heard);
    }

    private @Nullable Sighting inDatagram(Datagram datagram, Candidate candidate, @Nullable Overheard heard) {
        Source source = candidate.source();
        if (heard == null) {
            // The suite's own frames stay its own when the device relays them.
            echoes.hear(datagram, candidate.packet(), source.episode());
            return null;
        }
        if (!flows.carries(datagram.envelope(), source, heard)
                && !(source.isRecorded() && heard.clarity() == Clarity.DECODED)) {
            if (source.port().isEmpty()) {
                unclaimed.add(new Unclaimed(datagram, candidate, heard));
                giveUpUnclaimed(MAX_UNCLAIMED);
            }
            return null;
        }
        if (recognitions != flows.recognitions()) {
            recognitions = flows.recognitions();
            claim();
        }
        return sighting(datagram, candidate, heard);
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
            omissions.add(
                    Omission.OTHER_TRAFFIC,
                    unclaimed.remove().candidate().packet().number());
        }
    }

    private @Nullable Sighting sighting(Datagram datagram, Candidate candidate, Overheard heard) {
        Source source = candidate.source();
        long number = candidate.packet().number();
        boolean overIpv6 = source.port().isPresent();
        if (!heard.authentic() && (datagram.lacksContext() || datagram.isDamaged())) {
            omissions.add(datagram.lacksContext() ? Omission.CONTEXT : Omission.BAD_CHECKSUM, number);
            return null;
        }
        return new Sighting(
                number,
                candidate.millis(),
                overIpv6 ? Sender.node(source.episode(), datagram.envelope().source()) : Sender.socket(datagram),
                overIpv6 ? "" : datagram.destinationSocket(),
                candidate.frame(),
                datagram.hop().radio(),
                echoes.hear(datagram, candidate.packet(), source.episode()),
                source.eavesdropper(),
                heard);
    }

    private void count(Sighting sighting) {
        Overheard heard = sighting.heard();
        Clarity clarity = heard.clarity();
        messages += clarity.isMessage() ? 1 : 0;
        certain |= clarity.isMessage() || heard.authentic() || sighting.sender().episode() != 0 || flows.areGiven();
        anyOpened |= !heard.key().isEmpty();
        if (clarity == Clarity.LOCKED || clarity == Clarity.HEADER_ONLY) {
            anyShut = true;
            omissions.add(clarity == Clarity.LOCKED ? Omission.LOCKED : Omission.HEADER_ONLY, sighting.number());
        }
        if (sighting.echo() != Echo.NONE) {
            omissions.add(sighting.echo() == Echo.COPY ? Omission.COPY : Omission.PERHAPS_COPY, sighting.number());
        }
    }

    /** After the last of so many packets. */
    Heard heard(long packets) {
        giveUpUnclaimed(0);
        List<String> notices = new ArrayList<>(omissions.notices());
        notices.addAll(judge.notices());
        unheardSenders.forEach(sender -> notices.add("no message is from --sender " + sender));
        boolean wrongKey = !options.keys().isEmpty() && anyShut && !anyOpened;
        return new Heard(judge.evidence(), packets, messages, certain, wrongKey, notices);
    }
}
