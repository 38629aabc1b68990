package dev.meshcert.lowpan;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Frame;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns the frames that a node hears from its neighbours into UDP datagrams. */
public final class LowpanDecoder {
    /** No key that was given opens a frame. */
    public static final class LockedException extends Exception {
        private static final long serialVersionUID = 1L;

        LockedException() {
            super("no key opens the frame", null, false, false);
        }
    }

    private final FrameCipher cipher = new FrameCipher();
    private final Reassembly fragments = new Reassembly(new Reassembly.Listener() {});

    /** A datagram is secured only if each of its fragments is, so the two kinds are never joined. */
    private record Sender(MacAddress address, boolean secured) {}

    /**
     * The datagram that a frame holds or completes; null for a fragment, or for other traffic than UDP.
     *
     * @param eui64 the sender's, which a frame from a short address does not show
     */
    public @Nullable Frame read(MacFrame frame, long eui64, List<Bytes> keys, long millis)
            throws MalformedException, LockedException {
        if (!frame.isData()) {
            return null;
        }
        ByteReader in = new ByteReader(payload(frame, eui64, keys));
        frame.skipPayloadElements(in);
        if (!in.hasMore()) {
            return null;
        }
        MeshHeader ends = MeshHeader.read(in, frame.source(), frame.destination());
        boolean secured = frame.security() != null;
        Bytes packet = packet(in, new Sender(ends.originator(), secured), ends.target(), millis);
        return packet == null ? null : udp(new ByteReader(packet), secured);
    }

    private Bytes payload(MacFrame frame, long eui64, List<Bytes> keys) throws LockedException {
        MacFrame.Security security = frame.security();
        Bytes rest = frame.bytes().from(frame.payloadStart());
        if (security == null) {
            return rest;
        }
        // Without a MIC, a wrong key would open it too.
        if (security.micLength() > 0 && rest.length() >= security.micLength()) {
            for (Bytes key : keys) {
                Bytes plain = cipher.open(frame, security, eui64, key);
                if (plain != null) {
                    return plain;
                }
            }
        }
        throw new LockedException();
    }

    private @Nullable Bytes packet(ByteReader in, Sender from, MacAddress to, long millis) throws MalformedException {
        int kind = in.peek("the dispatch") & 0xf8;
        if (kind != Dispatch.FIRST_FRAGMENT && kind != Dispatch.LATER_FRAGMENT) {
            return expand(in, from.address(), to, Reassembly.UNKNOWN);
        }
        int size = (int) in.bigEndian(2, "the datagram size") & 0x7ff;
        Reassembly.Key key = new Reassembly.Key(from, to, in.bigEndian(2, "the datagram tag"));
        int offset = kind == Dispatch.FIRST_FRAGMENT ? 0 : 8 * in.u8("the datagram offset");
        Bytes part = kind == Dispatch.FIRST_FRAGMENT ? expand(in, from.address(), to, size) : in.rest();
        return part == null ? null : fragments.add(key, 0, 1000 * millis, offset, part, size);
    }

    private static @Nullable Bytes expand(ByteReader in, MacAddress from, MacAddress to, int size)
            throws MalformedException {
        if (Iphc.isDispatch(in.peek("the dispatch"))) {
            return Iphc.expand(in, from.interfaceId(), to.interfaceId(), Map.of(), size);
        }
        return in.u8("the dispatch") == Dispatch.UNCOMPRESSED_IPV6 ? in.rest() : null;
    }

    private static @Nullable Frame udp(ByteReader packet, boolean secured) throws MalformedException {
        if (packet.bigEndian(4, "the IP version") >> 28 != 6) {
            throw new MalformedException("the packet is not IPv6");
        }
        int length = (int) packet.bigEndian(2, "the payload length");
        int next = packet.u8("the next header");
        int hopLimit = packet.u8("the hop limit");
        Ipv6Address source = Ipv6Address.of(packet.take(16, "the source"));
        Ipv6Address destination = Ipv6Address.of(packet.take(16, "the destination"));
        ByteReader in = packet.part(length, "the IPv6 payload");
        while (Ipv6Headers.isSkipped(next)) {
            next = in.u8("the next header");
            in.skip(6 + 8 * in.u8("a header's length"), "an extension header");
        }
        // An address under a context is not known, so nothing that covers it could be checked.
        if (next != Udp.PROTOCOL || Iphc.isGuessed(source) || Iphc.isGuessed(destination)) {
            return null;
        }
        int from = (int) in.bigEndian(2, "the source port");
        int to = (int) in.bigEndian(2, "the destination port");
        int udpLength = (int) in.bigEndian(2, "the UDP length");
        int checksum = (int) in.bigEndian(2, "the UDP checksum");
        Bytes payload = in.take(udpLength - Udp.HEADER_LENGTH, "the UDP payload");
        Envelope envelope = new Envelope(source, destination, hopLimit, from, to, secured);
        if (checksum != 0 && checksum != Udp.checksum(envelope, payload)) {
            throw new MalformedException("the UDP checksum is wrong");
        }
        return new Frame(0, payload, envelope);
    }
}
