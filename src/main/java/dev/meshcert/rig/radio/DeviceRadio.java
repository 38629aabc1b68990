package dev.meshcert.rig.radio;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Frame;
import dev.meshcert.lowpan.LowpanDecoder;
import dev.meshcert.lowpan.LowpanEncoder;
import dev.meshcert.lowpan.MacAddress;
import dev.meshcert.lowpan.MacFrame;
import dev.meshcert.lowpan.MacHeader;
import dev.meshcert.lowpan.RetryFilter;
import dev.meshcert.rig.bare.Medium;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The link layer of the device that {@code serve} plays. It retries a frame as a MAC does, and then gives it up. */
final class DeviceRadio implements Medium {
    private static final int TRIES = 4;

    private final Transceiver radio;
    private final RadioNetwork network;
    private final MacAddress own;
    private final Optional<Bytes> linkKey;
    private final LowpanEncoder encoder = new LowpanEncoder(true, 0, 0);
    private final LowpanDecoder decoder = new LowpanDecoder();
    private final RetryFilter retries = new RetryFilter();

    DeviceRadio(Transceiver radio, RadioNetwork network, long eui64, Optional<Bytes> linkKey) {
        this.radio = radio;
        this.network = network;
        this.own = new MacAddress(MacAddress.EXTENDED, eui64);
        this.linkKey = linkKey;
        radio.takeAddress(eui64);
    }

    @Override
    public void send(Frame datagram) {
        for (Bytes frame : network.frames(encoder, datagram, network.pan(), linkKey)) {
            int tried = 1;
            while (radio.transmit(frame) != Transceiver.Result.SENT && tried < TRIES) {
                tried++;
            }
        }
    }

    @Override
    public List<Frame> receive(int timeoutMillis) {
        List<Frame> datagrams = new ArrayList<>();
        for (Bytes bytes : radio.receive(timeoutMillis)) {
            try {
                MacFrame frame = MacFrame.parse(bytes);
                if (frame != null && takes(frame)) {
                    Optional.ofNullable(decoder.read(
                                    frame,
                                    frame.source().bits(),
                                    linkKey.stream().toList(),
                                    radio.now()))
                            .ifPresent(datagrams::add);
                }
            } catch (MalformedException | LowpanDecoder.LockedException e) {
                // A link layer drops what it cannot read.
            }
        }
        return datagrams;
    }

    private boolean takes(MacFrame frame) {
        boolean unicast = frame.destination().equals(own);
        if (frame.pan() != network.pan()
                || frame.source().equals(own)
                || !(unicast || frame.destination().equals(MacHeader.BROADCAST))) {
            return false;
        }
        if (unicast && network.acknowledges() && MacHeader.asksForAck(frame.bytes())) {
            radio.acknowledge(frame.sequence());
        }
        return retries.earlierCopies(frame.bytes(), radio.now()) == 0;
    }

    @Override
    public void close() {
        radio.close();
    }
}
