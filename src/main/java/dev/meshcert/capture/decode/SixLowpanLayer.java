package dev.meshcert.capture.decode;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.lowpan.Dispatch;
import dev.meshcert.lowpan.Hc1;
import dev.meshcert.lowpan.Iphc;
import dev.meshcert.lowpan.MacAddress;
import dev.meshcert.lowpan.MeshHeader;
import dev.meshcert.lowpan.Reassembly;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Turns 6LoWPAN into IPv6 packets: mesh headers, fragments, routing headers and compression. */
final class SixLowpanLayer {
    private static final int IPV6_HEADER = 40;
    private static final int ROUTE_INFORMATION = 5;
    private static final int IP_IN_IP = 6;

    /** Keeps the tags of the two kinds of fragment apart. */
    private static final long RECOVERABLE = 1L << 32;

    private final Map<Integer, Long> contexts;
    private final Reassembly fragments;
    private final IpLayer ip;

    SixLowpanLayer(Map<Integer, Long> contexts, Reassembly fragments, IpLayer ip) {
        this.contexts = contexts;
        this.fragments = fragments;
        this.ip = ip;
    }

    void read(ByteReader in, int pan, MacAddress source, MacAddress destination, Hop direct, PacketInProgress decoding)
            throws MalformedException {
        MeshHeader ends = MeshHeader.read(in, source, destination);
        Hop hop = ends.originator().bits() == source.bits() ? direct : direct.asRelayed();
        int dispatch = in.peek("the dispatch");
        if ((dispatch & 0xf8) == Dispatch.FIRST_FRAGMENT || (dispatch & 0xf8) == Dispatch.LATER_FRAGMENT) {
            fragment(in, pan, ends, hop, decoding);
        } else if ((dispatch & 0xfe) == Dispatch.RECOVERABLE_FRAGMENT) {
            recoverableFragment(in, pan, ends, hop, decoding);
        } else {
            packet(in, pan, ends, hop, decoding);
        }
    }

    private void packet(ByteReader in, int pan, MeshHeader ends, Hop direct, PacketInProgress decoding)
            throws MalformedException {
        Hop hop = skipRoutingHeaders(in) ? direct.asRelayed() : direct;
        int dispatch = in.peek("the dispatch");
        if (dispatch == Dispatch.UNCOMPRESSED_IPV6) {
            in.skip(1, "the dispatch");
            ip.read(in, hop, decoding);
            return;
        }
        Bytes packet = expand(in, pan, ends, Reassembly.UNKNOWN, decoding);
        if (packet != null) {
            ip.read(new ByteReader(packet), Iphc.isDispatch(dispatch) ? hop.asCompressed() : hop, decoding);
        }
    }

    /** RFC 4944, section 5.3. Its offsets count the packet's bytes before compression. */
    private void fragment(ByteReader in, int pan, MeshHeader ends, Hop hop, PacketInProgress decoding)
            throws MalformedException {
        boolean first = (in.peek("the dispatch") & 0xf8) == Dispatch.FIRST_FRAGMENT;
        int size = (int) in.bigEndian(2, "the datagram size") & 0x7ff;
        int tag = (int) in.bigEndian(2, "the datagram tag");
        int offset = first ? 0 : 8 * in.u8("the datagram offset");
        if (first) {
            var unusedTunnel = skipRoutingHeaders(in);
        }
        Bytes part = first ? expand(in, pan, ends, size, decoding) : in.rest();
        Bytes whole = part == null ? null : join(pan, ends, tag, offset, part, size, decoding);
        if (whole != null) {
            ip.read(new ByteReader(whole), hop.withSequence(tag).asCompressed(), decoding);
        }
    }

    /** RFC 8931, section 5.1. Its offsets count compressed bytes. */
    private void recoverableFragment(ByteReader in, int pan, MeshHeader ends, Hop hop, PacketInProgress decoding)
            throws MalformedException {
        int tag = (int) in.bigEndian(2, "the datagram tag") & 0xff;
        int sequenceAndSize = (int) in.bigEndian(2, "the fragment size");
        int position = (int) in.bigEndian(2, "the fragment offset");
        boolean first = (sequenceAndSize >> 10 & 0x1f) == 0;
        if (position == 0) {
            // It aborts its datagram.
            decoding.otherTraffic();
            return;
        }
        Bytes part = in.take(sequenceAndSize & 0x3ff, "the fragment");
        int size = first ? position : Reassembly.UNKNOWN;
        Bytes whole = join(pan, ends, RECOVERABLE | tag, first ? 0 : position, part, size, decoding);
        if (whole != null) {
            packet(new ByteReader(whole), pan, ends, hop.withSequence(tag), decoding);
        }
    }

    private @Nullable Bytes join(
            int pan, MeshHeader ends, long tag, int offset, Bytes part, int size, PacketInProgress decoding) {
        // A short address is unique only in its PAN.
        long scope = ends.originator().size() == MacAddress.EXTENDED ? 0 : (long) pan << 16;
        Reassembly.Key key = new Reassembly.Key(ends.originator(), ends.target(), scope | tag);
        return fragments.add(key, decoding.packet().number(), decoding.packet().micros(), offset, part, size);
    }

    /** RFC 8138, section 4. Returns whether they put the packet in a tunnel. It stops before one that is unknown. */
    private static boolean skipRoutingHeaders(ByteReader in) throws MalformedException {
        int page = in.peek("the dispatch");
        if (page != Dispatch.PAGE_0 && page != Dispatch.PAGE_1) {
            return false;
        }
        in.skip(1, "the page");
        boolean tunnel = false;
        while (page == Dispatch.PAGE_1 && in.peek("the dispatch") >> 6 == 2) {
            int first = in.u8("a routing header");
            int type = in.u8("a routing header");
            boolean elective = (first & 0x20) != 0;
            if (elective) {
                tunnel |= type == IP_IN_IP;
                in.skip(first & 0x1f, "a routing header");
            } else if (type < ROUTE_INFORMATION) {
                in.skip(((first & 0x1f) + 1) << type, "a source route");
            } else if (type == ROUTE_INFORMATION) {
                in.skip(((first & 2) == 0 ? 1 : 0) + ((first & 1) == 0 ? 2 : 1), "the route information");
            } else {
                throw new MalformedException("a critical routing header is unknown");
            }
        }
        return tunnel;
    }

    /** Null if the packet has ended here. */
    private @Nullable Bytes expand(ByteReader in, int pan, MeshHeader ends, int size, PacketInProgress decoding)
            throws MalformedException {
        int dispatch = in.peek("the dispatch");
        if (dispatch == Dispatch.UNCOMPRESSED_IPV6) {
            return in.rest().from(1);
        }
        if (dispatch != Dispatch.HC1 && !Iphc.isDispatch(dispatch)) {
            boolean zigbee = (dispatch & 0x3c) == 0x08;
            if (dispatch >> 6 == 0 || zigbee || (dispatch & 0xfe) == Dispatch.FRAGMENT_ACKNOWLEDGEMENT) {
                decoding.otherTraffic();
            } else {
                decoding.leaveOut(OmissionCause.COMPRESSION);
            }
            return null;
        }
        Bytes compressed = in.rest();
        MacAddress from = ends.originator();
        MacAddress to = ends.target();
        Bytes packet = expand(compressed, from.interfaceId(), to.interfaceId(), size);
        // Stacks differ in the id that an address of fewer than 64 bits gives, and the checksum tells.
        boolean ambiguous = from.size() != MacAddress.EXTENDED || to.size() != MacAddress.EXTENDED;
        if (ambiguous && size == Reassembly.UNKNOWN && !checksumHolds(packet)) {
            Bytes older = expand(compressed, from.olderInterfaceId(pan), to.olderInterfaceId(pan), size);
            return checksumHolds(older) ? older : packet;
        }
        return packet;
    }

    private Bytes expand(Bytes compressed, long sourceId, long destinationId, int size) throws MalformedException {
        ByteReader in = new ByteReader(compressed);
        return compressed.at(0) == Dispatch.HC1
                ? Hc1.expand(in, sourceId, destinationId, size)
                : Iphc.expand(in, sourceId, destinationId, contexts, size);
    }

    /** Of the protocol that directly follows the IPv6 header. */
    private static boolean checksumHolds(Bytes packet) {
        long sum = packet.at(6) + (long) packet.length() - IPV6_HEADER;
        for (int i = 8; i < packet.length(); i++) {
            sum += i % 2 == 0 ? packet.at(i) << 8 : packet.at(i);
        }
        return sum % 0xffff == 0;
    }
}
