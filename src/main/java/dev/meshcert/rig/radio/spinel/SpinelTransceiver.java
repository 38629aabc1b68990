package dev.meshcert.rig.radio.spinel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.DeviceLostException;
import dev.meshcert.rig.radio.RadioNetwork;
import dev.meshcert.rig.radio.Transceiver;
import dev.meshcert.text.Printable;
import io.cucumber.plugin.event.Result;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;

/** An OpenThread radio co-processor. It is set up when it is opened, and again whenever it restarts. */
final class SpinelTransceiver implements Transceiver {
    private static final int MAJOR_VERSION = 4;
    private static final int RAW_FRAMES_CAPABILITY = 513;
    private static final int HEAR_ALL = 2;

    /** A dongle may boot when its port opens, and miss what it is sent meanwhile. */
    private static final int TRIES = 5;

    private static final long REPLY_MILLIS = 1000;

    private final SpinelHost host;
    private final RadioNetwork network;
    private final AtomicBoolean restarted = new AtomicBoolean();
    private String firmware = "";
    private volatile long resetsSeen;
    private long address;
    private boolean hearsAll;

    /** It owns the line from here on, and closes it if there is no such radio. */
    SpinelTransceiver(RadioLine line, RadioNetwork network) {
        this.host = new SpinelHost(line);
        this.network = network;
        try {
            identify();
            setUp();
        } catch (RuntimeException e) {
            host.close();
            throw e;
        }
    }

    private void identify() {
        try {
            int major = SpinelPacket.packed(new ByteReader(get(SpinelPacket.PROTOCOL_VERSION)));
            if (major != MAJOR_VERSION) {
                throw host.trouble("speaks version " + major + " of Spinel, not " + MAJOR_VERSION);
            }
            String text = new String(get(SpinelPacket.FIRMWARE_VERSION).toArray(), UTF_8);
            firmware = Printable.shortened(text.replace("\0", ""), 100);
            ByteReader capabilities = new ByteReader(get(SpinelPacket.CAPABILITIES));
            while (capabilities.hasMore()) {
                if (SpinelPacket.packed(capabilities) == RAW_FRAMES_CAPABILITY) {
                    return;
                }
            }
            throw host.trouble("cannot send raw frames; flash it with OpenThread's RCP firmware, not " + firmware);
        } catch (MalformedException e) {
            throw host.trouble("gives a reply that makes no sense: " + e.reason());
        }
    }

    private synchronized void setUp() {
        resetsSeen = host.resets();
        set(SpinelPacket.ENABLED, Bytes.of(1));
        set(SpinelPacket.CHANNEL, Bytes.of(network.channel()));
        set(SpinelPacket.PAN, new ByteWriter().littleEndian(2, network.pan()).toBytes());
        setAddress();
        setFilter();
        set(SpinelPacket.RECEIVING, Bytes.of(1));
    }

    private synchronized void recover() {
        if (host.resets() != resetsSeen) {
            restarted.set(true);
            setUp();
        }
    }

    String firmware() {
        return firmware;
    }

    private Bytes get(int property) {
        return exchange(SpinelPacket.GET, property, Bytes.EMPTY).value();
    }

    private void set(int property, Bytes value) {
        exchange(SpinelPacket.SET, property, value);
    }

    private SpinelPacket exchange(int command, int property, Bytes value) {
        for (int tried = 0; tried < TRIES; tried++) {
            long resets = host.resets();
            SpinelPacket reply =
                    host.request(command, property, value, REPLY_MILLIS).orElse(null);
            if (reply != null && (reply.property() == property || reply.status() == SpinelPacket.STATUS_OK)) {
                return reply;
            }
            if (reply != null && resets == host.resets()) {
                throw host.trouble(String.format(
                        "refuses Spinel property 0x%02x%s, with status %d",
                        property, property == SpinelPacket.CHANNEL ? " (the channel)" : "", reply.status()));
            }
        }
        throw host.trouble("does not answer in Spinel; check that it has RCP firmware, its baud rate and flow control");
    }

    /** The caller retries, so that it sees every loss. */
    @Override
    public synchronized Result transmit(Bytes frame) {
        recover();
        Optional<SpinelPacket> reply = host.request(
                SpinelPacket.SET,
                SpinelPacket.RAW_FRAME,
                SpinelPacket.transmission(frame, network.channel(), 0),
                REPLY_MILLIS);
        if (reply.isEmpty()) {
            // Throws unless the radio still answers.
            get(SpinelPacket.PROTOCOL_VERSION);
            return Result.INTERRUPTED;
        }
        return switch (reply.get().status()) {
            case SpinelPacket.STATUS_OK -> Result.SENT;
            case SpinelPacket.STATUS_NO_ACK -> Result.NOT_ACKNOWLEDGED;
            case SpinelPacket.STATUS_CHANNEL_BUSY -> Result.CHANNEL_BUSY;
            default -> {
                // A radio that has restarted refuses to send, and its notice of that may have been lost.
                restarted.set(true);
                setUp();
                yield Result.INTERRUPTED;
            }
        };
    }

    @Override
    public List<Bytes> receive(int timeoutMillis) {
        if (host.resets() != resetsSeen) {
            recover();
        }
        return host.receive(timeoutMillis);
    }

    @Override
    public boolean filters() {
        return true;
    }

    @Override
    public synchronized void takeAddress(long eui64) {
        if (eui64 != address) {
            address = eui64;
            setAddress();
        }
    }

    private void setAddress() {
        set(
                SpinelPacket.EXTENDED_ADDRESS,
                new ByteWriter().bigEndian(8, address).toBytes());
    }

    @Override
    public synchronized void hearAll(boolean all) {
        if (all != hearsAll) {
            hearsAll = all;
            setFilter();
        }
    }

    private void setFilter() {
        set(SpinelPacket.PROMISCUOUS, Bytes.of(hearsAll ? HEAR_ALL : 0));
    }

    @Override
    public boolean hasRestarted() {
        return restarted.getAndSet(false);
    }

    /** A dongle that stayed on would go on acknowledging for the last neighbour. */
    @Override
    public void close() {
        try {
            host.request(SpinelPacket.SET, SpinelPacket.RECEIVING, Bytes.of(0), REPLY_MILLIS / 5);
        } catch (DeviceLostException e) {
            // It is gone already.
        }
        host.close();
    }
}
