package dev.meshcert.capture.decode;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.lowpan.Fcs;
import dev.meshcert.lowpan.MacAddress;
import dev.meshcert.lowpan.MeshHeader;
import java.util.Set;

/** Reads Ethernet, and all else that an EtherType names. */
final class EthernetLayer {
    static final int IPV4 = 0x0800;
    static final int IPV6 = 0x86dd;
    static final int LOWPAN = 0xa0ed;
    static final int BRIDGED = 0x6558;

    private static final int LONGEST_LLC = 1500;
    private static final int SHORTEST_PAYLOAD = 46;
    private static final int IEEE802154 = 0x809a;
    private static final int VLAN = 0x8100;
    private static final int PROVIDER_VLAN = 0x88a8;
    private static final int OLD_PROVIDER_VLAN = 0x9100;
    private static final int MPLS = 0x8847;
    private static final int MPLS_MULTICAST = 0x8848;
    private static final int PPPOE = 0x8864;
    private static final int PPP = 0x880b;

    /** B.A.T.M.A.N., HSR, NSH, TRILL, MACsec and backbone bridging. */
    private static final Set<Integer> UNREAD_TUNNELS = Set.of(0x4305, 0x892f, 0x894f, 0x22f3, 0x88e5, 0x88e7);

    private final PacketDecoder layers;

    EthernetLayer(PacketDecoder layers) {
        this.layers = layers;
    }

    void read(ByteReader in, PacketInProgress decoding) throws MalformedException {
        MacAddress destination = new MacAddress(MacAddress.EUI48, in.bigEndian(6, "the destination"));
        MacAddress source = new MacAddress(MacAddress.EUI48, in.bigEndian(6, "the source"));
        int type = (int) in.bigEndian(2, "the type");
        typeOrLength(type, in, new MeshHeader(source, destination), Hop.wired(source.bits()), decoding);
    }

    private void typeOrLength(int type, ByteReader in, MeshHeader ends, Hop hop, PacketInProgress decoding)
            throws MalformedException {
        if (type <= LONGEST_LLC) {
            llc(in, ends, hop, decoding);
        } else {
            payload(type, in, ends, hop, decoding);
        }
    }

    void llc(ByteReader in, MeshHeader ends, Hop hop, PacketInProgress decoding) throws MalformedException {
        long snapWithEtherType = 0xaaaa03_000000L;
        if (in.remaining() >= 8 && in.bigEndian(6, "the LLC header") == snapWithEtherType) {
            payload((int) in.bigEndian(2, "the type"), in, ends, hop, decoding);
        } else {
            decoding.otherTraffic();
        }
    }

    void payload(int type, ByteReader in, MeshHeader ends, Hop hop, PacketInProgress decoding)
            throws MalformedException {
        decoding.descend();
        switch (type) {
            case IPV4, IPV6 -> layers.ip.read(in, hop, decoding);
            case VLAN, PROVIDER_VLAN, OLD_PROVIDER_VLAN -> {
                Hop tagged = Hop.wired(31 * hop.station() + (in.bigEndian(2, "a VLAN tag") & 0xfff));
                typeOrLength((int) in.bigEndian(2, "the type"), in, ends, tagged, decoding);
            }
            case IEEE802154 -> layers.radios.read(new ByteReader(withoutPadding(in.rest())), Trailer.FCS_16, decoding);
            case LOWPAN -> layers.lowpan.read(in, 0, ends.originator(), ends.target(), hop, decoding);
            case BRIDGED -> read(in, decoding);
            case PPP -> ppp(in, hop, decoding);
            case PPPOE -> {
                in.skip(6, "the PPPoE header");
                ppp(in, hop, decoding);
            }
            case MPLS, MPLS_MULTICAST -> mpls(in, hop, decoding);
            default -> {
                if (UNREAD_TUNNELS.contains(type)) {
                    decoding.leaveOut(OmissionCause.TUNNEL);
                } else {
                    decoding.otherTraffic();
                }
            }
        }
    }

    /** Zeros after a right FCS leave it right, so the shortest start that ends in one is the frame. */
    private static Bytes withoutPadding(Bytes frame) {
        int length = frame.length();
        if (length <= SHORTEST_PAYLOAD && Fcs.ends(frame)) {
            while (length > 0 && frame.at(length - 1) == 0) {
                length--;
            }
        }
        return frame.slice(0, length);
    }

    void ppp(ByteReader in, Hop hop, PacketInProgress decoding) throws MalformedException {
        in.skip(in.peek("the PPP header") == 0xff ? 2 : 0, "the PPP header");
        long protocol = in.bigEndian(in.peek("the PPP protocol") % 2 == 1 ? 1 : 2, "the PPP protocol");
        boolean control = protocol >= 0x8000;
        if (protocol == 0x21 || protocol == 0x57) {
            layers.ip.read(in, hop, decoding);
        } else if (control) {
            decoding.otherTraffic();
        } else {
            decoding.leaveOut(OmissionCause.TUNNEL);
        }
    }

    private void mpls(ByteReader in, Hop hop, PacketInProgress decoding) throws MalformedException {
        long label;
        do {
            label = in.bigEndian(4, "an MPLS label");
        } while ((label & 0x100) == 0);
        int version = in.peek("the IP version") >> 4;
        if (version == 4 || version == 6) {
            layers.ip.read(in, hop, decoding);
        } else {
            decoding.leaveOut(OmissionCause.TUNNEL);
        }
    }
}
