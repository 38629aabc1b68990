package dev.meshcert.capture;

import dev.meshcert.capture.file.CaptureInterface;
import dev.meshcert.capture.file.Packet;
import dev.meshcert.capture.net.Carried;
import dev.meshcert.capture.net.Datagram;
import dev.meshcert.capture.net.LinkSecurity;
import dev.meshcert.capture.net.Omission;
import dev.meshcert.capture.net.Omissions;
import dev.meshcert.capture.net.PortRecord;
import dev.meshcert.capture.net.Unwrapper;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Frame;
import dev.meshcert.protocol.Eavesdropper;
import dev.meshcert.protocol.Overheard;
import dev.meshcert.protocol.Overheard.Clarity;
import dev.meshcert.protocol.Protocol;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** Finds a protocol's frames among a capture's packets, opens them, and notes what it has to leave out. */
final class Finder {
    /** Episodes follow each other, unless the captures of several runs were merged. */
    private static final int MAX_OPEN_EPISODES = 16;

    /**
     * How the packets of one interface are read.
     *
     * @param episode 0 for a sniffer's interface
     */
    private record Source(int episode, Eavesdropper eavesdropper, OptionalInt port) {
        Source(int episode, Eavesdropper eavesdropper) {
            this(episode, eavesdropper, eavesdropper.port());
        }
    }

    private final Protocol protocol;
    private final CheckOptions options;
    private final Omissions omissions = new Omissions();
    private final Echoes echoes = new Echoes();
    private final LinkSecurity linkSecurity;
    private final Unwrapper unwrapper;
    private final Flows flows;
    private final Source sniffer;
    private final Map<Integer, Optional<Source>> episodes = new LinkedHashMap<>();
    private long firstMicros;
    private long packets;
    private long messages;
    private boolean certain;
    private boolean anyOpened;
    private boolean anyShut;

    Finder(Protocol protocol, CheckOptions options) {
        this.protocol = protocol;
        this.options = options;
        linkSecurity = new LinkSecurity(options.keys());
        unwrapper = new Unwrapper(linkSecurity, options.contexts(), omissions);
        flows = new Flows(options.ports());
        Episode given = new Episode(protocol.name(), options.claims(), options.keys());
        sniffer = new Source(0, protocol.eavesdropper(given.profile(protocol)));
    }

    @Nullable
    Sighting find(Packet packet) {
        if (packets++ == 0) {
            firstMicros = packet.micros();
        }
        Source source = packet.origin().description().isEmpty()
                ? sniffer
                : episodeOf(packet).orElse(null);
        if (source == null) {
            return null;
        }
        Carried carried = unwrapper.unwrap(packet);
        Sighting sighting = null;
        if (carried instanceof Datagram datagram && flows.mayCarry(datagram, source.port())) {
            sighting = inDatagram(datagram, packet, source);
        } else if (carried instanceof PortRecord record && record.protocol().equals(protocol.name())) {
            sighting = inRecord(record, packet, source);
        }
        if (sighting == null || !options.chooses(sighting.sender())) {
            return null;
        }
        count(sighting);
        return sighting;
    }

    /** Empty for an episode of another protocol. */
    private Optional<Source> episodeOf(Packet packet) {
        CaptureInterface origin = packet.origin();
        if (episodes.size() == MAX_OPEN_EPISODES && !episodes.containsKey(origin.id())) {
            episodes.remove(episodes.keySet().iterator().next());
        }
        return episodes.computeIfAbsent(origin.id(), id -> {
            Optional<Episode> episode = Episode.parse(origin.description());
            if (episode.isEmpty()) {
                omissions.add(Omission.NEWER_FORMAT, packet.number());
            }
            return episode.filter(found -> found.protocol().equals(protocol.name()))
                    .map(found -> found.with(options.claims(), options.keys()).profile(protocol))
                    .map(profile -> new Source(id + 1, protocol.eavesdropper(profile)));
        });
    }

    private @Nullable Sighting inRecord(PortRecord record, Packet packet, Source source) {
        if (packet.inbound()) {
            return null;
        }
        Sender sender = new Sender(source.episode(), 0, record.sender());
        Overheard heard = source.eavesdropper().read(record.frame());
        return new Sighting(
                packet.number(),
                millis(packet),
                sender,
                record.receiver(),
                record.frame(),
                true,
                false,
                source.eavesdropper(),
                heard);
    }

    private @Nullable Sighting inDatagram(Datagram datagram, Packet packet, Source source) {
        boolean recorded = source.episode() != 0;
        if (recorded && packet.inbound()) {
            // The suite's own frames break rules on purpose, and stay its own when the device relays them.
            echoes.isCopy(datagram, packet, source.episode());
            return null;
        }
        Envelope envelope = recorded && packet.comment().endsWith(CaptureWriter.LINK_SECURED)
                ? datagram.envelope().withLinkSecured(true)
                : datagram.envelope();
        boolean overIpv6 = source.port().isPresent();
        Frame frame = new Frame(0, datagram.payload(), overIpv6 ? envelope : null);
        Overheard heard = source.eavesdropper().read(frame);
        if (!flows.carries(envelope, source.port(), heard) && !(recorded && heard.clarity() == Clarity.DECODED)) {
            if (!overIpv6) {
                omissions.add(Omission.OTHER_TRAFFIC, packet.number());
            }
            return null;
        }
        if (!heard.authentic() && (datagram.lacksContext() || datagram.isDamaged())) {
            omissions.add(datagram.lacksContext() ? Omission.CONTEXT : Omission.BAD_CHECKSUM, packet.number());
            return null;
        }
        return new Sighting(
                packet.number(),
                millis(packet),
                overIpv6 ? Sender.node(source.episode(), envelope.source()) : Sender.socket(datagram),
                overIpv6 ? "" : datagram.destinationSocket(),
                frame,
                datagram.hop().radio(),
                echoes.isCopy(datagram, packet, source.episode()),
                source.eavesdropper(),
                heard);
    }

    private long millis(Packet packet) {
        return (packet.micros() - firstMicros) / 1000;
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
        if (sighting.copy()) {
            omissions.add(Omission.COPY, sighting.number());
        }
    }

    /** After the last packet, once the judge has seen every sighting. */
    Heard finish(Judge judge) {
        unwrapper.finish();
        sniffer.eavesdropper().separateKeysRule().ifPresent(id -> judge.judgeKeys(id, linkSecurity, options::chooses));
        List<String> notices = new ArrayList<>(omissions.notices());
        notices.addAll(judge.notices());
        boolean wrongKey = !options.keys().isEmpty() && anyShut && !anyOpened;
        return new Heard(judge.evidence(), packets, messages, certain, wrongKey, notices);
    }
}
