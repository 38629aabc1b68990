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
import dev.meshcert.device.Output;
import dev.meshcert.protocol.Eavesdropper;
import dev.meshcert.protocol.Overheard;
import dev.meshcert.protocol.Overheard.Clarity;
import dev.meshcert.protocol.Protocol;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Finds a protocol's frames among a capture's packets, and shows each one once to its sender's watcher. */
final class Hearing {
    /**
     * What holds for the packets of one interface.
     *
     * @param episode 0 for a sniffer's interface
     */
    private record Setting(int episode, Eavesdropper eavesdropper, OptionalInt port) {
        Setting(int episode, Eavesdropper eavesdropper) {
            this(episode, eavesdropper, eavesdropper.port());
        }
    }

    private final Protocol protocol;
    private final CheckOptions options;
    private final Omissions omissions = new Omissions();
    private final Evidence evidence = new Evidence();
    private final Echoes echoes = new Echoes();
    private final KeySeparation keySeparation = new KeySeparation();
    private final Watchers watchers = new Watchers(Runtime.getRuntime().maxMemory() / 2);
    private final LinkSecurity linkSecurity;
    private final Unwrapper unwrapper;
    private final Flows flows;
    private final Setting sniffed;
    private Optional<Setting> recorded = Optional.empty();
    private int recordedInterface = -1;
    private long firstMicros;
    private long packets;
    private long messages;
    private boolean certain;
    private boolean opened;
    private boolean shut;

    Hearing(Protocol protocol, CheckOptions options) {
        this.protocol = protocol;
        this.options = options;
        linkSecurity = new LinkSecurity(options.keys());
        unwrapper = new Unwrapper(linkSecurity, options.contexts(), omissions);
        flows = new Flows(options.ports());
        Episode given = new Episode(protocol.name(), options.claims(), options.keys());
        sniffed = new Setting(0, protocol.eavesdropper(given.profile(protocol)));
    }

    void hear(Packet packet) {
        if (packets++ == 0) {
            firstMicros = packet.micros();
        }
        Setting setting = packet.origin().description().isEmpty()
                ? sniffed
                : settingOf(packet.origin()).orElse(null);
        if (setting == null) {
            return;
        }
        Carried carried = unwrapper.unwrap(packet);
        if (carried instanceof Datagram datagram && flows.mayCarry(datagram, setting.port())) {
            hear(datagram, packet, setting);
        } else if (carried instanceof PortRecord record && record.protocol().equals(protocol.name())) {
            Sender sender = new Sender(setting.episode(), 0, record.sender());
            if (!packet.inbound() && isChosen(sender)) {
                certain = true;
                Sighting sighting =
                        new Sighting(packet.number(), millis(packet), sender, record.receiver(), record.frame(), true);
                judge(sighting, setting.eavesdropper().read(record.frame()), false, setting);
            }
        }
    }

    /** Empty for an episode of another protocol. */
    private Optional<Setting> settingOf(CaptureInterface origin) {
        if (origin.id() != recordedInterface) {
            recordedInterface = origin.id();
            Optional<Episode> episode = Episode.parse(origin.description());
            if (episode.isEmpty()) {
                omissions.add(Omission.NEWER_FORMAT, packets);
            }
            recorded = episode.filter(found -> found.protocol().equals(protocol.name()))
                    .map(found -> found.with(options.claims(), options.keys()).profile(protocol))
                    .map(profile -> new Setting(origin.id() + 1, protocol.eavesdropper(profile)));
        }
        return recorded;
    }

    private void hear(Datagram datagram, Packet packet, Setting setting) {
        boolean sniffer = setting.episode() == 0;
        Envelope envelope = !sniffer && packet.comment().endsWith(CaptureWriter.LINK_SECURED)
                ? datagram.envelope().withLinkSecured(true)
                : datagram.envelope();
        if (!sniffer && packet.inbound()) {
            // The suite's own frames break rules on purpose, and stay its own when the device relays them.
            echoes.isCopy(datagram, packet, setting.episode());
            return;
        }
        boolean overIpv6 = setting.port().isPresent();
        Frame frame = new Frame(0, datagram.payload(), overIpv6 ? envelope : null);
        Overheard heard = setting.eavesdropper().read(frame);
        if (!flows.carries(envelope, setting.port(), heard) && (sniffer || heard.clarity() != Clarity.DECODED)) {
            if (!overIpv6) {
                omissions.add(Omission.OTHER_TRAFFIC, packet.number());
            }
            return;
        }
        Sender sender = overIpv6 ? Sender.node(setting.episode(), envelope.source()) : Sender.socket(datagram);
        if (!heard.authentic() && (datagram.lacksContext() || datagram.isDamaged())) {
            omissions.add(datagram.lacksContext() ? Omission.CONTEXT : Omission.BAD_CHECKSUM, packet.number());
        } else if (isChosen(sender)) {
            certain |= !sniffer || flows.areGiven() || heard.authentic();
            String receiver = overIpv6 ? "" : datagram.destinationSocket();
            Sighting sighting = new Sighting(
                    packet.number(),
                    millis(packet),
                    sender,
                    receiver,
                    frame,
                    datagram.hop().radio());
            judge(sighting, heard, echoes.isCopy(datagram, packet, setting.episode()), setting);
        }
    }

    private long millis(Packet packet) {
        return (packet.micros() - firstMicros) / 1000;
    }

    private boolean isChosen(Sender sender) {
        return options.senders().isEmpty() || options.senders().stream().anyMatch(sender::isCalled);
    }

    private void judge(Sighting sighting, Overheard heard, boolean copy, Setting setting) {
        Clarity clarity = heard.clarity();
        messages += clarity.isMessage() ? 1 : 0;
        if (!heard.inDoubt().isEmpty()) {
            evidence.on(heard.inDoubt()).doubtful().add(sighting.number());
        }
        opened |= !heard.key().isEmpty();
        if (clarity == Clarity.LOCKED || clarity == Clarity.HEADER_ONLY) {
            shut = true;
            omissions.add(clarity == Clarity.LOCKED ? Omission.LOCKED : Omission.HEADER_ONLY, sighting.number());
        }
        if (clarity == Clarity.LOCKED) {
            return;
        }
        if (copy) {
            omissions.add(Omission.COPY, sighting.number());
            return;
        }
        if (heard.authentic() && setting.episode() == 0) {
            keySeparation.authenticated(heard.key(), sighting);
        }
        FrameFindings findings = new FrameFindings(evidence, setting.eavesdropper(), sighting);
        Output.Transmission sent = new Output.Transmission(sighting.millis(), sighting.frame());
        boolean blamed = findings.finish(watchers.show(sighting.sender(), setting.eavesdropper(), sent, findings));
        if (clarity == Clarity.MALFORMED && !blamed) {
            omissions.add(Omission.UNREADABLE, sighting.number());
        }
    }

    /** After the last packet. */
    Heard finish() {
        unwrapper.finish();
        sniffed.eavesdropper()
                .separateKeysRule()
                .ifPresent(requirement -> keySeparation.judge(linkSecurity, this::isChosen, evidence.on(requirement)));
        List<String> notices = new ArrayList<>(omissions.notices());
        if (watchers.forgotten() > 0) {
            notices.add("memory ran short, so a sender's earlier frames were forgotten " + watchers.forgotten()
                    + " times and a repeat may have been missed; give Java a larger heap");
        }
        boolean wrongKey = !options.keys().isEmpty() && shut && !opened;
        return new Heard(evidence, packets, messages, certain || messages > 0, wrongKey, notices);
    }
}
