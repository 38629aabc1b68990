package dev.meshcert.rig.radio.spinel;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.lowpan.Fcs;
import dev.meshcert.lowpan.MacHeader;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Plays an OpenThread radio co-processor. {@link RecordedRadios} holds it to the bytes of a real one. */
final class StandInRadio {
    private static final Bytes ACKNOWLEDGED = Bytes.of(0x10, 0);

    /** So many transmissions to come find the channel busy. */
    final AtomicInteger busy = new AtomicInteger();

    volatile Bytes capabilities = Bytes.fromHex("050c182281044041");

    private final List<StandInRadio> air;
    private final Consumer<Bytes> host;
    private final Map<Integer, Bytes> properties = new HashMap<>();
    private Hdlc framing = new Hdlc();

    /** The air is every radio in range, and guards them all. */
    StandInRadio(List<StandInRadio> air, Consumer<Bytes> host) {
        this.air = air;
        this.host = host;
        synchronized (air) {
            air.add(this);
        }
    }

    /** It forgets all that it was told. */
    void restart() {
        synchronized (air) {
            properties.clear();
            framing = new Hdlc();
            say(0, SpinelPacket.LAST_STATUS, Bytes.of(112));
        }
    }

    void unplug() {
        synchronized (air) {
            air.remove(this);
        }
    }

    void take(byte[] bytes) {
        synchronized (air) {
            for (byte value : bytes) {
                Bytes packet = framing.feed(value & 0xff);
                if (packet != null) {
                    obey(packet.at(0) & 0xf, packet.at(1), packet.at(2), packet.from(3));
                }
            }
        }
    }

    private void obey(int transaction, int command, int property, Bytes value) {
        if (command == SpinelPacket.GET) {
            say(
                    transaction,
                    property,
                    switch (property) {
                        case SpinelPacket.PROTOCOL_VERSION -> Bytes.of(4, 3);
                        case SpinelPacket.FIRMWARE_VERSION -> Bytes.copyOf("STAND-IN\0".getBytes(UTF_8));
                        default -> capabilities;
                    });
        } else if (property == SpinelPacket.RAW_FRAME) {
            say(transaction, SpinelPacket.LAST_STATUS, transmit(value));
        } else {
            properties.put(property, value);
            say(transaction, property, value);
        }
    }

    private Bytes transmit(Bytes request) {
        int length = request.at(0);
        Bytes frame = request.slice(2, length);
        int channel = request.at(2 + length);
        if (!is(SpinelPacket.ENABLED, 1)) {
            return Bytes.of(4);
        }
        if (busy.getAndUpdate(left -> Math.max(0, left - 1)) > 0) {
            return Bytes.of(SpinelPacket.STATUS_CHANNEL_BUSY, 0, 1);
        }
        for (int attempt = 0; attempt <= request.at(4 + length); attempt++) {
            boolean acknowledged = false;
            for (StandInRadio other : air) {
                acknowledged |= !equals(other) && other.hears(frame, channel);
            }
            if (!MacHeader.asksForAck(frame)) {
                return Bytes.of(0, 0, 1).concat(described(Bytes.EMPTY, channel, Bytes.zeros(2)));
            }
            if (acknowledged) {
                return Bytes.of(0, 1, 1).concat(described(Bytes.of(0x12, 0x10, frame.at(2)), channel, ACKNOWLEDGED));
            }
        }
        return Bytes.of(SpinelPacket.STATUS_NO_ACK, 0, 1);
    }

    /** Tells whether it acknowledges the frame. */
    private boolean hears(Bytes frame, int channel) {
        if (!is(SpinelPacket.RECEIVING, 1) || !is(SpinelPacket.CHANNEL, channel)) {
            return false;
        }
        boolean promiscuous = is(SpinelPacket.PROMISCUOUS, 2);
        boolean inPan = frame.slice(3, 5).equals(properties.get(SpinelPacket.PAN));
        boolean own = inPan
                && (frame.at(1) >> 2 & 3) == 3
                && IntStream.range(0, 8)
                        .allMatch(i -> frame.at(12 - i)
                                == properties.get(SpinelPacket.EXTENDED_ADDRESS).at(i));
        boolean acknowledges = own && !promiscuous && MacHeader.asksForAck(frame);
        if (own || promiscuous || (inPan && frame.slice(5, 7).equals(Bytes.of(0xff, 0xff)))) {
            say(0, SpinelPacket.RAW_FRAME, described(frame, channel, acknowledges ? ACKNOWLEDGED : Bytes.zeros(2)));
        }
        return acknowledges;
    }

    private boolean is(int property, int value) {
        return Bytes.of(value).equals(properties.get(property));
    }

    /** A frame with its FCS, and then its signal, flags, channel, time, error and key. */
    private static Bytes described(Bytes frame, int channel, Bytes flags) {
        int fcs = frame.isEmpty() ? 0 : 2;
        return new ByteWriter()
                .littleEndian(2, frame.length() + fcs)
                .bytes(frame)
                .littleEndian(fcs, Fcs.of(frame, fcs))
                .bytes(Bytes.of(0xec, 0x80))
                .bytes(flags)
                .bytes(Bytes.of(10, 0, channel, 0))
                .bytes(Bytes.zeros(8))
                .bytes(Bytes.fromHex("010000 05000000000000"))
                .toBytes();
    }

    private void say(int transaction, int property, Bytes value) {
        host.accept(Hdlc.wrap(new SpinelPacket(transaction, SpinelPacket.IS, property, value).encode()));
    }
}
