package dev.meshcert.capture.net;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.capture.file.Packet;
import dev.meshcert.lowpan.Dispatch;
import dev.meshcert.lowpan.Iphc;
import dev.meshcert.lowpan.MacAddress;
import dev.meshcert.lowpan.MacFrame;
import dev.meshcert.lowpan.Reassembly;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds the UDP datagram in an 802.15.4 frame, through link security and the 6LoWPAN headers of RFC 4944. */
final class RadioLayer {
    private static final int DEEP_HOPS = 0xf;

    private final LinkSecurity security;
    private final Map<Integer, Long> contexts;
    private final Reassembly fragments;
    private final IpLayer ip;
    private final Omissions omissions;

    RadioLayer(
            LinkSecurity security, Map<Integer, Long> contexts, Reassembly fragments, IpLayer ip, Omissions omissions) {
        this.security = security;
        this.contexts = contexts;
        this.fragments = fragments;
        this.ip = ip;
        this.omissions = omissions;
    }

    /** The frame has no FCS. */
    @Nullable
    Datagram read(Bytes bytes, Packet packet) throws MalformedException {
        MacFrame frame = MacFrame.parse(bytes);
        if (frame == null) {
            return null;
        }
        security.heard(frame.source());
        MacFrame.Security secured = frame.security();
        Bytes plain = secured == null ? bytes : security.open(frame, secured, packet.number());
        if (!frame.isData()) {
            return null;
        }
        if (plain == null) {
            omissions.add(Omission.LINK_SECURED, packet.number());
            return null;
        }
        ByteReader in = new ByteReader(plain);
        in.skip(secured == null ? frame.payloadStart() : 0, "the MAC header");
        frame.skipPayloadElements(in);
        Hop hop = new Hop(frame.source().bits(), frame.sequence(), true, secured != null, false);
        return in.hasMore() ? mesh(in, frame, hop, packet) : null;
    }

    private @Nullable Datagram mesh(ByteReader in, MacFrame frame, Hop hop, Packet packet) throws MalformedException {
        if (in.peek("the dispatch") >> 6 != 2) {
            return fragment(in, frame.pan(), frame.source(), frame.destination(), hop, packet);
        }
        int header = in.u8("the mesh header");
        in.skip((header & DEEP_HOPS) == DEEP_HOPS ? 1 : 0, "the hops left");
        MacAddress originator = meshAddress(in, (header & 0x20) != 0);
        MacAddress target = meshAddress(in, (header & 0x10) != 0);
        return fragment(
                in, frame.pan(), originator, target, originator.equals(frame.source()) ? hop : hop.asRelayed(), packet);
    }

    private static MacAddress meshAddress(ByteReader in, boolean isShort) throws MalformedException {
        int size = isShort ? MacAddress.SHORT : MacAddress.EXTENDED;
        return new MacAddress(size, in.bigEndian(size, "a mesh address"));
    }

    private @Nullable Datagram fragment(ByteReader in, int pan, MacAddress from, MacAddress to, Hop hop, Packet packet)
            throws MalformedException {
        in.skip(in.peek("the dispatch") == Dispatch.BROADCAST_HEADER ? 2 : 0, "the broadcast header");
        int kind = in.peek("the dispatch") & 0xf8;
        if (kind != Dispatch.FIRST_FRAGMENT && kind != Dispatch.LATER_FRAGMENT) {
            ByteReader whole = expand(in, from, to, Reassembly.UNKNOWN, packet);
            return whole == null ? null : ip.read(whole, hop, packet);
        }
        int size = (int) in.bigEndian(2, "the datagram size") & 0x7ff;
        int tag = (int) in.bigEndian(2, "the datagram tag");
        int offset = kind == Dispatch.FIRST_FRAGMENT ? 0 : 8 * in.u8("the datagram offset");
        ByteReader part = kind == Dispatch.FIRST_FRAGMENT ? expand(in, from, to, size, packet) : in;
        // A short address is unique only in its PAN.
        long scope = from.size() == MacAddress.EXTENDED ? 0 : (long) pan << 16;
        Bytes whole = part == null
                ? null
                : fragments.add(
                        new Reassembly.Key(from, to, scope | tag),
                        packet.number(),
                        packet.micros(),
                        offset,
                        part.rest(),
                        size);
        return whole == null ? null : ip.read(new ByteReader(whole), hop.withSequence(tag), packet);
    }

    private @Nullable ByteReader expand(ByteReader in, MacAddress from, MacAddress to, int size, Packet packet)
            throws MalformedException {
        if (Iphc.isDispatch(in.peek("the dispatch"))) {
            return new ByteReader(Iphc.expand(in, from, to, contexts, size));
        }
        int dispatch = in.u8("the dispatch");
        if (dispatch == Dispatch.UNCOMPRESSED_IPV6) {
            return in;
        }
        boolean lowpan = dispatch >> 6 != 0;
        if (lowpan) {
            omissions.add(Omission.COMPRESSION, packet.number());
        }
        return null;
    }
}
