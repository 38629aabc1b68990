package dev.meshcert.capture.decode;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.lowpan.Fcs;
import dev.meshcert.lowpan.MacAddress;
import dev.meshcert.lowpan.MeshHeader;
import dev.meshcert.lowpan.Zep;
import java.util.Set;

/** Reads what carries frames over IP: the protocols of network sniffers, mirror ports and virtual networks. */
final class TunnelLayer {
    static final int TCP = 6;
    static final int GRE = 47;

    /** ESP, EtherIP, L2TP, MPLS and Ethernet. */
    private static final Set<Integer> UNREAD_PROTOCOLS = Set.of(50, 97, 115, 137, 143);

    private static final int ERSPAN = 0x88be;
    private static final int ERSPAN_3 = 0x22eb;
    private static final long RFTAP_MAGIC = 0x5246_7461L;
    private static final int SCOP_BRIDGE = 1;
    private static final int LAST_CHANNEL = 26;
    private static final MeshHeader NO_ADDRESSES = new MeshHeader(MacAddress.NONE, MacAddress.NONE);

    private final PacketDecoder layers;
    private final Set<Integer> ownPorts;

    TunnelLayer(PacketDecoder layers, Set<Integer> ownPorts) {
        this.layers = layers;
        this.ownPorts = ownPorts;
    }

    static boolean mayBeIn(int protocol) {
        return protocol == TCP || protocol == GRE || UNREAD_PROTOCOLS.contains(protocol);
    }

    /** An IP payload that is not UDP. */
    void read(int protocol, ByteReader in, Hop hop, PacketInProgress decoding) throws MalformedException {
        switch (protocol) {
            case TCP -> tcp(in, decoding);
            case GRE -> gre(in, hop, decoding);
            default -> decoding.leaveOut(OmissionCause.TUNNEL);
        }
    }

    /** False for a datagram that is no tunnel's. Any socket may draw a tunnel's port, so the content must fit too. */
    boolean read(Datagram datagram, PacketInProgress decoding) throws MalformedException {
        int from = datagram.envelope().sourcePort();
        int to = datagram.envelope().destinationPort();
        if (ownPorts.contains(from)
                || ownPorts.contains(to)
                || datagram.payload().length() < 6) {
            return false;
        }
        Bytes payload = datagram.payload();
        long sniffer = 31 * datagram.envelope().source().interfaceId();
        boolean zepPort = from == Zep.PORT || to == Zep.PORT;
        return ((zepPort || hasZepLength(payload)) && zep(payload, sniffer, decoding))
                || rfTap(new ByteReader(payload), decoding)
                || onPort(to, payload, sniffer, decoding)
                || onPort(from, payload, sniffer, decoding);
    }

    private boolean onPort(int port, Bytes payload, long sniffer, PacketInProgress decoding) throws MalformedException {
        ByteReader in = new ByteReader(payload);
        return switch (port) {
            case 17_755, 17_756 -> scop(in, sniffer, decoding);
            case 49_999 -> nxp(in, sniffer, decoding);
            case 37_008 -> tzsp(in, decoding);
            case 4789, 8472 -> vxlan(in, decoding);
            case 6081 -> geneve(in, decoding);
            // L2TP, GTP, Teredo, IPsec and CAPWAP.
            case 1701, 2152, 3544, 4500, 5247 -> unread(payload, decoding);
            default -> port >= 9000 && port < 10_000 && simulatedRadio(payload, decoding);
        };
    }

    private static boolean hasZepLength(Bytes payload) {
        int header = payload.at(2) == 1 ? 16 : 32;
        return payload.length() > header && (payload.at(header - 1) & 0x7f) == payload.length() - header;
    }

    boolean zep(Bytes payload, long sniffer, PacketInProgress decoding) throws MalformedException {
        if (payload.length() < 2 || payload.at(0) != 'E' || payload.at(1) != 'X') {
            return false;
        }
        Zep zep = Zep.decode(payload);
        boolean acknowledgementOrGreeting = payload.length() <= 32;
        if (zep != null) {
            Trailer trailer = zep.crcMode() ? Trailer.FCS_16 : Trailer.TI_STATUS;
            radio(zep.frame(), trailer, sniffer + zep.deviceId(), decoding);
        } else if (acknowledgementOrGreeting) {
            decoding.otherTraffic();
        } else {
            decoding.leaveOut(OmissionCause.TUNNEL);
        }
        return true;
    }

    /** The header of software radios, which names a link type. */
    private boolean rfTap(ByteReader in, PacketInProgress decoding) throws MalformedException {
        if (in.bigEndian(4, "the magic") != RFTAP_MAGIC) {
            return false;
        }
        ByteReader header = in.part(4 * (int) in.littleEndian(2, "the RFtap length") - 6, "the RFtap header");
        boolean typed = (header.littleEndian(2, "the RFtap flags") & 1) != 0;
        layers.link.read(typed ? (int) header.littleEndian(4, "the link type") : -1, in, decoding);
        return true;
    }

    /** Zigbee's bridging protocol. A message that is encrypted, or not alone in its segment, is not read. */
    private boolean scop(ByteReader in, long sniffer, PacketInProgress decoding) throws MalformedException {
        int length = in.remaining();
        int transport = in.u8("the SCoP transport");
        if (length < 5 || (in.bigEndian(3, "the SCoP length") & 0xffff) != length || (transport & 0x7c) != 0) {
            return false;
        }
        if (transport > 2) {
            decoding.leaveOut(OmissionCause.TUNNEL);
        } else if (in.u8("the SCoP service") == SCOP_BRIDGE) {
            radio(in.rest(), Trailer.NONE, sniffer, decoding);
        } else {
            decoding.otherTraffic();
        }
        return true;
    }

    /** NXP's sniffer sends a time, its name, the channel, the link quality and the length. */
    private boolean nxp(ByteReader in, long sniffer, PacketInProgress decoding) throws MalformedException {
        in.skip(5, "the time");
        while (in.hasMore() && in.peek("the name") >= ' ') {
            in.skip(1, "the name");
        }
        if (in.remaining() < 9 || in.u8("the name") != 0) {
            return false;
        }
        long length = in.bigEndian(3, "the length") & 0xff;
        if (length != in.remaining() && length != in.remaining() - 2) {
            return false;
        }
        radio(in.rest(), Trailer.FCS_16, sniffer, decoding);
        return true;
    }

    /** OpenThread's simulated radios send the channel and the frame, from ports above 9000. */
    private boolean simulatedRadio(Bytes payload, PacketInProgress decoding) throws MalformedException {
        Bytes frame = payload.from(1);
        if (payload.at(0) < 11 || payload.at(0) > LAST_CHANNEL || !Fcs.ends(frame)) {
            return false;
        }
        radio(frame, Trailer.FCS_16, 0, decoding);
        return true;
    }

    private void radio(Bytes frame, Trailer trailer, long sniffer, PacketInProgress decoding)
            throws MalformedException {
        layers.radios.read(new RadioFrame(frame, RadioFrame.NO_SLOT, decoding), trailer, sniffer);
    }

    private boolean tzsp(ByteReader in, PacketInProgress decoding) throws MalformedException {
        long header = in.bigEndian(4, "the TZSP header");
        long versionOneOfEthernet = 0x0100_0001L;
        if ((header & ~0x1_0000L) != versionOneOfEthernet) {
            return false;
        }
        for (int tag = in.u8("a TZSP tag"); tag != 1; tag = in.u8("a TZSP tag")) {
            in.skip(tag == 0 ? 0 : in.u8("a TZSP tag"), "a TZSP tag");
        }
        layers.link.read(LinkTypes.ETHERNET, in, decoding);
        return true;
    }

    private boolean vxlan(ByteReader in, PacketInProgress decoding) throws MalformedException {
        if (in.remaining() < 22 || in.bigEndian(8, "the VXLAN header") >>> 32 != 0x0800_0000L) {
            return false;
        }
        layers.link.read(LinkTypes.ETHERNET, in, decoding);
        return true;
    }

    private boolean geneve(ByteReader in, PacketInProgress decoding) throws MalformedException {
        int words = in.u8("the Geneve header");
        int type = (int) in.bigEndian(3, "the Geneve header") & 0xffff;
        if (words > 0x3f || type != EthernetLayer.BRIDGED) {
            return false;
        }
        in.skip(4 + 4 * words, "the Geneve options");
        layers.link.read(LinkTypes.ETHERNET, in, decoding);
        return true;
    }

    private static boolean unread(Bytes payload, PacketInProgress decoding) {
        int shortestPacket = 48;
        if (payload.length() < shortestPacket) {
            return false;
        }
        decoding.leaveOut(OmissionCause.TUNNEL);
        return true;
    }

    private void tcp(ByteReader in, PacketInProgress decoding) throws MalformedException {
        long ports = in.bigEndian(4, "the ports");
        if (!isScop(ports >> 16) && !isScop(ports & 0xffff)) {
            decoding.otherTraffic();
            return;
        }
        in.skip(8, "the TCP header");
        in.skip(4 * (in.u8("the TCP offset") >> 4) - 13, "the TCP header");
        if (!in.hasMore()) {
            decoding.otherTraffic();
        } else if (!scop(in, 0, decoding)) {
            decoding.leaveOut(OmissionCause.TUNNEL);
        }
    }

    private static boolean isScop(long port) {
        return port == 17_755 || port == 17_756;
    }

    private void gre(ByteReader in, Hop hop, PacketInProgress decoding) throws MalformedException {
        long flags = in.bigEndian(2, "the GRE flags");
        int type = (int) in.bigEndian(2, "the GRE type");
        in.skip(4 * Long.bitCount(flags & 0xb080), "the GRE options");
        if (type == ERSPAN) {
            boolean numbered = (flags & 0x1000) != 0;
            in.skip(numbered ? 8 : 0, "the ERSPAN header");
        } else if (type == ERSPAN_3) {
            in.skip(11, "the ERSPAN header");
            in.skip(8 * (in.u8("the ERSPAN header") & 1), "the ERSPAN header");
        }
        int inner = type == ERSPAN || type == ERSPAN_3 ? EthernetLayer.BRIDGED : type;
        layers.ethernet.payload(inner, in, NO_ADDRESSES, hop.asRelayed(), decoding);
    }
}
