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
import dev.meshcert.protocol.Protocol;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds the packets of a capture that may hold a protocol's frames. */
final class Finder {
    /** Episodes follow each other, unless the captures of several runs were merged. */
    private static final int MAX_OPEN_EPISODES = 16;

    private final Protocol protocol;
    private final CheckOptions options;
    private final Omissions omissions;
    private final LinkSecurity linkSecurity;
    private final Unwrapper unwrapper;
    private final Flows flows;
    private final Source sniffer;
    private final Map<Integer, Optional<Source>> episodes = new LinkedHashMap<>();
    private long firstMicros;
    private long packets;

    Finder(Protocol protocol, CheckOptions options, Flows flows, Omissions omissions) {
        this.protocol = protocol;
        this.options = options;
        this.flows = flows;
        this.omissions = omissions;
        linkSecurity = new LinkSecurity(options.keys());
        unwrapper = new Unwrapper(linkSecurity, options.contexts(), omissions);
        Episode given = new Episode(protocol.name(), options.claims(), options.keys());
        sniffer = new Source(0, protocol.eavesdropper(given.profile(protocol)));
    }

    @Nullable
    Candidate find(Packet packet) {
        if (packets++ == 0) {
            firstMicros = packet.micros();
        }
        Source source = packet.origin().description().isEmpty()
                ? sniffer
                : episodeOf(packet).orElse(null);
        if (source == null) {
            return null;
        }
        long millis = (packet.micros() - firstMicros) / 1000;
        Carried carried = unwrapper.unwrap(packet);
        if (carried instanceof Datagram datagram && flows.mayCarry(datagram, source.port())) {
            return new Candidate(packet, millis, source, datagram, frameIn(datagram, packet, source));
        }
        if (carried instanceof PortRecord record && record.protocol().equals(protocol.name()) && !packet.inbound()) {
            return new Candidate(packet, millis, source, record, record.frame());
        }
        return null;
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

    private static Frame frameIn(Datagram datagram, Packet packet, Source source) {
        Envelope envelope = source.isRecorded() && packet.comment().endsWith(CaptureWriter.LINK_SECURED)
                ? datagram.envelope().withLinkSecured(true)
                : datagram.envelope();
        return new Frame(0, datagram.payload(), source.port().isPresent() ? envelope : null);
    }

    /** After the last packet, once the judge has seen every sighting. Returns how many packets there were. */
    long finish(Judge judge) {
        unwrapper.finish();
        sniffer.eavesdropper().separateKeysRule().ifPresent(id -> judge.judgeKeys(id, linkSecurity, options::chooses));
        judge.doubtLinkRules(sniffer.eavesdropper(), omissions.of(Omission.LINK_SECURED));
        return packets;
    }
}
