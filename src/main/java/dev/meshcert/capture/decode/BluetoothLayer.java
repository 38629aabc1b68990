package dev.meshcert.capture.decode;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.lowpan.MacAddress;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds 6LoWPAN over Bluetooth LE (RFC 7668) in a host's log of its controller, as btmon and Android save it. */
final class BluetoothLayer {
    private static final int MAX_LINKS = 64;
    private static final int IPSP = 0x23;
    private static final int SIGNALLING = 5;
    private static final int FIRST_DYNAMIC_CHANNEL = 0x40;
    private static final int CHANNEL_REQUEST = 0x14;
    private static final int CHANNEL_RESPONSE = 0x15;
    private static final int COMMAND_COMPLETE = 0x0e;
    private static final int LE_EVENT = 0x3e;
    private static final int READ_ADDRESS = 0x1009;
    private static final int SET_RANDOM_ADDRESS = 0x2005;
    private static final Set<Integer> CONNECTION_EVENTS = Set.of(0x01, 0x0a, 0x29);

    /** A message in several parts, of which the first tells the length. */
    private final class Message {
        private ByteWriter content = new ByteWriter();
        private int length;
        private long firstFrame;

        boolean isOpen() {
            return firstFrame != 0;
        }

        void begin(int expected, long frame) {
            giveUp();
            content = new ByteWriter();
            length = expected;
            firstFrame = frame;
        }

        /** The message, if this part ends it. */
        @Nullable
        ByteReader add(Bytes part, long frame) {
            if (content.bytes(part).length() < length) {
                ledger.merge(frame, firstFrame);
                return null;
            }
            ledger.merge(firstFrame, frame);
            firstFrame = 0;
            return new ByteReader(content.toBytes());
        }

        void giveUp() {
            if (isOpen()) {
                ledger.incomplete(firstFrame);
                firstFrame = 0;
            }
        }
    }

    /** One direction of a connection. */
    private final class Direction {
        final Message frame = new Message();
        final Message packet = new Message();
        final BitSet knownChannels = new BitSet();
        int ipChannel;
        int ipRequest = -1;

        void open(int channel, boolean ip) {
            knownChannels.set(channel);
            ipChannel = ip ? channel : ipChannel == channel ? 0 : ipChannel;
        }
    }

    private final class Link {
        final MacAddress peer;
        final Direction sent = new Direction();
        final Direction received = new Direction();

        Link(MacAddress peer) {
            this.peer = peer;
        }

        void close() {
            List.of(sent.frame, sent.packet, received.frame, received.packet).forEach(Message::giveUp);
        }
    }

    private final SixLowpanLayer lowpan;
    private final FrameLedger ledger;
    private final Map<Long, Link> links = new LinkedHashMap<>();
    private final Map<Long, MacAddress> adapters = new HashMap<>();

    BluetoothLayer(SixLowpanLayer lowpan, FrameLedger ledger) {
        this.lowpan = lowpan;
        this.ledger = ledger;
    }

    void readH4(ByteReader in, PacketInProgress decoding) throws MalformedException {
        boolean received = (in.bigEndian(4, "the direction") & 1) != 0;
        long adapter = adapter(0, decoding);
        switch (in.u8("the packet type")) {
            case 1 -> command(in, adapter, decoding);
            case 2 -> data(in, adapter, received, decoding);
            case 4 -> event(in, adapter, decoding);
            default -> decoding.otherTraffic();
        }
    }

    void readMonitor(ByteReader in, PacketInProgress decoding) throws MalformedException {
        long adapter = adapter(in.bigEndian(2, "the adapter"), decoding);
        switch ((int) in.bigEndian(2, "the packet type")) {
            case 0 -> {
                in.skip(2, "the adapter's type");
                ownAddress(in, adapter);
                decoding.otherTraffic();
            }
            case 2 -> command(in, adapter, decoding);
            case 3 -> event(in, adapter, decoding);
            case 4 -> data(in, adapter, false, decoding);
            case 5 -> data(in, adapter, true, decoding);
            default -> decoding.otherTraffic();
        }
    }

    /** It leaves the low bits to a connection's handle. */
    private static long adapter(long index, PacketInProgress decoding) {
        return (long) decoding.packet().origin().id() << 32 | index << 16;
    }

    private void ownAddress(ByteReader in, long adapter) throws MalformedException {
        if (adapters.size() < MAX_LINKS || adapters.containsKey(adapter)) {
            adapters.put(adapter, address(in));
        }
    }

    private static MacAddress address(ByteReader in) throws MalformedException {
        return new MacAddress(MacAddress.EUI48, in.littleEndian(MacAddress.EUI48, "an address"));
    }

    private void command(ByteReader in, long adapter, PacketInProgress decoding) throws MalformedException {
        if ((in.littleEndian(3, "the command") & 0xffff) == SET_RANDOM_ADDRESS) {
            ownAddress(in, adapter);
        }
        decoding.otherTraffic();
    }

    private void event(ByteReader in, long adapter, PacketInProgress decoding) throws MalformedException {
        long code = in.bigEndian(2, "the event") >> 8;
        if (code == COMMAND_COMPLETE && in.remaining() > 4 && in.littleEndian(4, "the command") >> 8 == READ_ADDRESS) {
            ownAddress(in, adapter);
        } else if (code == LE_EVENT && CONNECTION_EVENTS.contains(in.u8("the event")) && in.u8("the status") == 0) {
            long handle = adapter | (in.littleEndian(4, "the handle") & 0xfff);
            Link link = new Link(address(in));
            Link earlier = links.remove(
                    links.size() == MAX_LINKS && !links.containsKey(handle)
                            ? links.keySet().iterator().next()
                            : (Long) handle);
            if (earlier != null) {
                earlier.close();
            }
            links.put(handle, link);
        }
        decoding.otherTraffic();
    }

    private void data(ByteReader in, long adapter, boolean received, PacketInProgress decoding)
            throws MalformedException {
        long header = in.littleEndian(2, "the handle");
        Bytes part = in.take((int) in.littleEndian(2, "the length"), "the data");
        long number = decoding.packet().number();
        Link link = links.get(adapter | (header & 0xfff));
        if (link == null) {
            decoding.leaveOut(OmissionCause.BLUETOOTH);
            return;
        }
        Message frame = (received ? link.received : link.sent).frame;
        boolean continues = (header >> 12 & 3) == 1;
        if (!continues) {
            frame.begin(4 + (int) new ByteReader(part).littleEndian(2, "the L2CAP length"), number);
        } else if (!frame.isOpen()) {
            decoding.leaveOut(OmissionCause.FRAGMENTS);
            return;
        }
        ByteReader whole = frame.add(part, number);
        if (whole != null) {
            channel(whole, link, adapters.get(adapter), received, decoding);
        }
    }

    private void channel(
            ByteReader in, Link link, @Nullable MacAddress own, boolean received, PacketInProgress decoding)
            throws MalformedException {
        Direction forth = received ? link.received : link.sent;
        int channel = (int) (in.littleEndian(4, "the L2CAP header") >> 16);
        if (channel == SIGNALLING) {
            signal(in, forth, received ? link.sent : link.received);
        }
        if (channel < FIRST_DYNAMIC_CHANNEL || (channel != forth.ipChannel && forth.knownChannels.get(channel))) {
            decoding.otherTraffic();
        } else if (channel != forth.ipChannel || own == null) {
            decoding.leaveOut(OmissionCause.BLUETOOTH);
        } else {
            long number = decoding.packet().number();
            if (!forth.packet.isOpen()) {
                forth.packet.begin((int) in.littleEndian(2, "the packet's length"), number);
            }
            ByteReader whole = forth.packet.add(in.rest(), number);
            if (whole != null) {
                MacAddress from = received ? link.peer : own;
                lowpan.read(whole, 0, from, received ? own : link.peer, Hop.wired(from.bits()), decoding);
            }
        }
    }

    /** Each side names the channel on which it receives. */
    private static void signal(ByteReader in, Direction forth, Direction back) throws MalformedException {
        int code = in.u8("the signal");
        int id = (int) in.littleEndian(3, "the signal") & 0xff;
        if (code == CHANNEL_REQUEST) {
            boolean ip = in.littleEndian(2, "the service") == IPSP;
            forth.ipRequest = ip ? id : -1;
            back.open((int) in.littleEndian(2, "the channel"), ip);
        } else if (code == CHANNEL_RESPONSE) {
            back.open((int) in.littleEndian(2, "the channel"), id == back.ipRequest);
        }
    }

    void finish() {
        links.values().forEach(Link::close);
    }
}
