package dev.meshcert.rig.radio;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.DisturbedException;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Frame;
import dev.meshcert.device.UnsupportedException;
import dev.meshcert.lowpan.LowpanDecoder;
import dev.meshcert.lowpan.LowpanEncoder;
import dev.meshcert.lowpan.MacAddress;
import dev.meshcert.lowpan.MacFrame;
import dev.meshcert.lowpan.MacHeader;
import dev.meshcert.lowpan.RetryFilter;
import dev.meshcert.rig.bare.Medium;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The suite's end of the air: the link layer of every neighbour that it plays. */
final class NeighbourRadio implements Medium {
    private static final int TRIES = 10;
    private static final int BACK_OFF_MILLIS = 3;

    /** A MAC gives up after this many, unless it is set otherwise. */
    private static final int DEVICE_RETRIES = 3;

    private static final int MOST_STRANGERS = 1024;

    /** Keeps the frame counter of one run above that of the last, and well below its end. */
    private static final long COUNTER_EPOCH_SECONDS = 1_700_000_000;

    private final Transceiver radio;
    private final RadioNetwork network;
    private final long device;
    private final AirMonitor air;
    private final FrameLog log;
    private final Supplier<Optional<Bytes>> linkKey;
    private final LowpanEncoder encoder;
    private final LowpanDecoder decoder = new LowpanDecoder();
    private final RetryFilter retries = new RetryFilter();

    /** Other nodes on the channel, which acknowledge for themselves. */
    private final Set<MacAddress> strangers = new HashSet<>();

    private final Set<Long> neighbours = ConcurrentHashMap.newKeySet();
    private @Nullable MacAddress shortAddress;
    private volatile boolean hearsAll;
    private volatile int devicePan;

    /** The device is given by its EUI-64. */
    NeighbourRadio(
            Transceiver radio,
            RadioNetwork network,
            long device,
            AirMonitor air,
            FrameLog log,
            Supplier<Optional<Bytes>> linkKey) {
        this.radio = radio;
        this.network = network;
        this.device = device;
        this.air = air;
        this.log = log;
        this.linkKey = linkKey;
        this.devicePan = network.pan();
        long counter = Math.max(1, Instant.now().getEpochSecond() - COUNTER_EPOCH_SECONDS);
        this.encoder = new LowpanEncoder(network.acknowledges(), 0, counter);
    }

    @Override
    public void send(Frame datagram) {
        List<Bytes> frames = network.frames(encoder, datagram, network.pan(), linkKey.get());
        Envelope envelope = Objects.requireNonNull(datagram.envelope());
        Ipv6Address to = envelope.destination();
        if (!to.isMulticast() && to.eui64() != device) {
            throw new UnsupportedException("needs a frame that the device's radio would not take, for " + to);
        }
        speakFor(envelope.source().eui64());
        for (Bytes frame : frames) {
            int copies = MacHeader.asksForAck(frame) ? 1 : air.chooseCopies();
            for (int copy = 0; copy < copies; copy++) {
                deliver(frame);
            }
        }
    }

    private void speakFor(long neighbour) {
        neighbours.add(neighbour);
        hearsAll = radio.filters() && air.mode().hearsAll();
        radio.hearAll(hearsAll);
        radio.takeAddress(neighbour);
        air.spokeFor(neighbour, radio.filters() && !hearsAll);
    }

    // A stimulus that never arrived would pass for one that the device rightly ignored.
    private void deliver(Bytes frame) {
        Transceiver.Result result = Transceiver.Result.SENT;
        int unacknowledged = 0;
        for (int tried = 0; tried < TRIES; tried++) {
            radio.pause((long) BACK_OFF_MILLIS * tried * tried / 2);
            long time = radio.now();
            result = radio.transmit(frame);
            if (result == Transceiver.Result.CHANNEL_BUSY) {
                air.interfered(time, "the channel was busy");
                continue;
            }
            log.add(time, true, frame);
            if (result == Transceiver.Result.SENT) {
                countLosses(frame, unacknowledged);
                return;
            }
            unacknowledged++;
        }
        throw result == Transceiver.Result.NOT_ACKNOWLEDGED
                ? DisturbedException.byHang(
                        "the device acknowledged none of " + TRIES + " tries at a frame" + otherPan())
                : DisturbedException.byLostOutput(
                        result == Transceiver.Result.CHANNEL_BUSY
                                ? "channel " + network.channel() + " stayed busy for " + TRIES
                                        + " tries; choose a quieter one"
                                : "the suite's radio keeps restarting");
    }

    // Only a frame that got through in the end tells of the air; the device may be off.
    private void countLosses(Bytes frame, int unacknowledged) {
        for (int i = 0; MacHeader.asksForAck(frame) && i <= unacknowledged; i++) {
            air.asked(i == unacknowledged);
        }
    }

    private String otherPan() {
        return devicePan == network.pan() ? "" : String.format("; it was last heard on PAN 0x%04x", devicePan);
    }

    @Override
    public List<Frame> receive(int timeoutMillis) {
        List<Frame> datagrams = new ArrayList<>();
        for (Bytes bytes : radio.receive(timeoutMillis)) {
            try {
                MacFrame frame = MacFrame.parse(bytes);
                if (frame != null) {
                    take(frame).ifPresent(datagrams::add);
                }
            } catch (MalformedException e) {
                // Anything may be on the air.
            }
        }
        if (radio.hasRestarted()) {
            air.spoil("the suite's radio restarted");
        }
        return datagrams;
    }

    private Optional<Frame> take(MacFrame frame) throws MalformedException {
        MacAddress source = frame.source();
        boolean extended = source.size() == MacAddress.EXTENDED;
        if (extended ? source.bits() == device : source.equals(shortAddress) && frame.pan() == network.pan()) {
            return isNew(frame) ? read(frame) : Optional.empty();
        }
        Optional<Frame> own = !extended && frame.pan() == network.pan() ? provenOwn(frame) : Optional.empty();
        if (own.isPresent()) {
            shortAddress = source;
            strangers.remove(source);
            return isNew(frame) ? own : Optional.empty();
        }
        if (strangers.size() < MOST_STRANGERS && !(extended && neighbours.contains(source.bits()))) {
            strangers.add(source);
        }
        return Optional.empty();
    }

    /** A short address is the device's if the datagram has its interface id, or its EUI-64 is in the nonce. */
    private Optional<Frame> provenOwn(MacFrame frame) throws MalformedException {
        try {
            return Optional.ofNullable(decoder.read(frame, device, network.keys(), radio.now()))
                    .filter(datagram -> frame.security() != null
                            || Objects.requireNonNull(datagram.envelope())
                                            .source()
                                            .eui64()
                                    == device);
        } catch (LowpanDecoder.LockedException e) {
            return Optional.empty();
        }
    }

    /** Acknowledges a frame of the device's, and notes what it shows of the air. */
    private boolean isNew(MacFrame frame) {
        long time = radio.now();
        boolean ours = MacHeader.asksForAck(frame.bytes()) && !strangers.contains(frame.destination());
        if (ours) {
            radio.acknowledge(frame.sequence());
        }
        log.add(time, false, frame.bytes());
        devicePan = frame.pan();
        int earlier = retries.earlierCopies(frame.bytes(), time);
        if (ours && earlier > 0) {
            air.retried();
        }
        if (ours && (hearsAll || earlier >= DEVICE_RETRIES)) {
            air.missedAck(time);
        }
        // Beacons have sequence numbers of their own.
        boolean beacon = (frame.bytes().at(0) & 7) == 0;
        if (earlier == 0 && !beacon) {
            air.heard(frame.sequence(), time);
        }
        return earlier == 0;
    }

    private Optional<Frame> read(MacFrame frame) throws MalformedException {
        try {
            return Optional.ofNullable(decoder.read(frame, device, network.keys(), radio.now()));
        } catch (LowpanDecoder.LockedException e) {
            air.spoil("the device secured a frame at the link layer, and no key of the rig file opens it; give '"
                    + RadioNetwork.LINK_KEY + "' in [keys]");
            return Optional.empty();
        }
    }

    @Override
    public void close() {
        radio.close();
    }
}
