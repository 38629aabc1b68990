package dev.meshcert.capture.select;

import dev.meshcert.capture.CheckOptions;
import dev.meshcert.capture.decode.Datagram;
import dev.meshcert.capture.decode.DecodeOptions;
import dev.meshcert.capture.decode.FrameLedger;
import dev.meshcert.capture.decode.OmissionCause;
import dev.meshcert.capture.decode.PacketContent;
import dev.meshcert.capture.decode.PacketDecoder;
import dev.meshcert.capture.decode.PortRecord;
import dev.meshcert.capture.file.CaptureInterface;
import dev.meshcert.capture.file.CapturedPacket;
import dev.meshcert.capture.write.CaptureWriter;
import dev.meshcert.capture.write.Episode;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Frame;
import dev.meshcert.lowpan.ThreadKeys;
import dev.meshcert.protocol.Eavesdropper;
import dev.meshcert.protocol.Protocol;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds the packets of a capture that may hold a protocol's frames. */
public final class CandidateFinder {
    /** Episodes follow each other, unless the captures of several runs were merged. */
    private static final int MAX_OPEN_EPISODES = 16;

    private final Protocol protocol;
    private final CheckOptions options;
    private final FrameLedger ledger;
    private final PacketDecoder decoder;
    private final UdpFlowClassifier flows;
    private final Consumer<Candidate> receiver;
    private final FrameSource sniffer;
    private final @Nullable ThreadKeySelector thread;
    private final Map<Integer, Optional<FrameSource>> episodes = new LinkedHashMap<>();
    private long firstMicros;
    private long packets;

    public CandidateFinder(
            Protocol protocol,
            CheckOptions options,
            UdpFlowClassifier flows,
            FrameLedger ledger,
            Consumer<Candidate> receiver) {
        this.protocol = protocol;
        this.options = options;
        this.flows = flows;
        this.ledger = ledger;
        this.receiver = receiver;
        Episode given = new Episode(protocol.name(), options.claims(), options.keys());
        sniffer = source(0, given);
        ThreadKeys threadKeys = options.threadKey().isEmpty() ? null : new ThreadKeys(options.threadKey());
        thread = threadKeys == null
                ? null
                : new ThreadKeySelector(threadKeys, key -> source(0, given.with(Claims.NONE, List.of(key))));
        Set<Integer> ownPorts = new HashSet<>(options.ports());
        sniffer.port().ifPresent(ownPorts::add);
        decoder = new PacketDecoder(
                new DecodeOptions(options.keys(), threadKeys, options.contexts(), ownPorts, this::isAuthentic),
                ledger,
                this::found);
    }

    private FrameSource source(int number, Episode episode) {
        return new FrameSource(number, protocol.eavesdropper(episode.profile(protocol)));
    }

    public void add(CapturedPacket packet) {
        if (packets++ == 0) {
            firstMicros = packet.micros();
        }
        String description = packet.origin().description();
        if (sourceOf(packet) != null) {
            decoder.decode(packet);
        } else if (Episode.parse(description).isPresent()) {
            ledger.other(packet.number());
        } else {
            ledger.leaveOut(OmissionCause.NEWER_FORMAT, packet.number());
        }
    }

    private void found(CapturedPacket packet, PacketContent carried) {
        FrameSource source = Objects.requireNonNull(sourceOf(packet));
        long millis = (packet.micros() - firstMicros) / 1000;
        if (carried instanceof Datagram datagram && flows.mayCarry(datagram, source.port())) {
            Frame frame = frameIn(datagram, packet, source);
            receiver.accept(new Candidate(packet, millis, withThreadKey(source, frame), datagram, frame));
        } else if (carried instanceof PortRecord record
                && record.protocol().equals(protocol.name())
                && !packet.inbound()) {
            receiver.accept(new Candidate(packet, millis, source, record, record.frame()));
        } else {
            ledger.other(packet.number());
        }
    }

    private FrameSource withThreadKey(FrameSource source, Frame frame) {
        return thread == null || source.isRecorded() ? source : Objects.requireNonNullElse(thread.of(frame), source);
    }

    private boolean isAuthentic(Datagram datagram) {
        Frame frame = new Frame(0, datagram.payload(), sniffer.port().isPresent() ? datagram.envelope() : null);
        Eavesdropper eavesdropper = withThreadKey(sniffer, frame).eavesdropper();
        return eavesdropper.readsInAnyOrder() && eavesdropper.read(frame).authentic();
    }

    /** Null for an episode of another protocol, or of a later release. */
    private @Nullable FrameSource sourceOf(CapturedPacket packet) {
        CaptureInterface origin = packet.origin();
        if (origin.description().isEmpty()) {
            return sniffer;
        }
        if (episodes.size() == MAX_OPEN_EPISODES && !episodes.containsKey(origin.id())) {
            episodes.remove(episodes.keySet().iterator().next());
        }
        return episodes.computeIfAbsent(
                        origin.id(),
                        id -> Episode.parse(origin.description())
                                .filter(found -> found.protocol().equals(protocol.name()))
                                .map(found -> source(id + 1, found.with(options.claims(), options.keys()))))
                .orElse(null);
    }

    private static Frame frameIn(Datagram datagram, CapturedPacket packet, FrameSource source) {
        Envelope envelope = source.isRecorded() && packet.comment().endsWith(CaptureWriter.LINK_SECURED)
                ? datagram.envelope().withLinkSecured(true)
                : datagram.envelope();
        return new Frame(0, datagram.payload(), source.port().isPresent() ? envelope : null);
    }

    public PacketDecoder decoder() {
        return decoder;
    }

    /** How the protocol is read in a sniffer's packets. */
    public Eavesdropper eavesdropper() {
        return sniffer.eavesdropper();
    }

    public long packets() {
        return packets;
    }
}
