package dev.meshcert.capture.decode;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.lowpan.MacAddress;
import dev.meshcert.lowpan.MeshHeader;
import java.util.List;

/** Reads the header that a link type puts before each packet, and passes the rest to its layer. */
final class LinkHeaderLayer {
    private static final int LINUX_ETHERNET = 3;
    private static final int LINUX_LLC = 4;
    private static final int LINUX_IEEE802154 = 0x00f6;
    private static final int LINUX_MONITOR_DEVICE = 805;
    private static final int TAP_FCS_TYPE = 0;
    private static final int TAP_SLOT_NUMBER = 7;
    private static final List<Trailer> TAP_TRAILERS = List.of(Trailer.NONE, Trailer.FCS_16, Trailer.FCS_32);
    private static final int NFLOG_PAYLOAD = 9;
    private static final int PDU_DISSECTOR = 12;

    private final PacketDecoder layers;

    LinkHeaderLayer(PacketDecoder layers) {
        this.layers = layers;
    }

    void read(int linkType, ByteReader in, PacketInProgress decoding) throws MalformedException {
        decoding.descend();
        switch (linkType) {
            case LinkTypes.IEEE802154 -> layers.radios.read(in, Trailer.NONE, decoding);
            case LinkTypes.IEEE802154_WITH_FCS -> layers.radios.read(in, Trailer.FCS_16, decoding);
            case LinkTypes.IEEE802154_WITH_PHY -> {
                in.skip(6, "the PHY header");
                layers.radios.read(in, Trailer.FCS_16, decoding);
            }
            case LinkTypes.IEEE802154_TAP -> tap(in, decoding);
            case LinkTypes.RAW_IP, LinkTypes.OLD_RAW_IP, LinkTypes.OPENBSD_RAW_IP, LinkTypes.IPV4, LinkTypes.IPV6 ->
                layers.ip.read(in, Hop.wired(0), decoding);
            case LinkTypes.BSD_LOOPBACK, LinkTypes.OPENBSD_LOOPBACK -> {
                in.skip(4, "the address family");
                layers.ip.read(in, Hop.wired(0), decoding);
            }
            case LinkTypes.ETHERNET -> layers.ethernet.read(in, decoding);
            case LinkTypes.PPP, LinkTypes.PPP_HDLC -> layers.ethernet.ppp(in, Hop.wired(0), decoding);
            case LinkTypes.LINUX_COOKED -> cooked(in, decoding);
            case LinkTypes.LINUX_COOKED_2 -> cooked2(in, decoding);
            case LinkTypes.NFLOG -> nflog(in, decoding);
            case LinkTypes.PPI -> {
                int length = (int) (in.littleEndian(4, "the PPI header") >> 16);
                read((int) in.part(length - 4, "the PPI header").littleEndian(4, "the link type"), in, decoding);
            }
            case LinkTypes.PKTAP -> {
                ByteReader header = in.part((int) in.littleEndian(4, "the PKTAP length") - 4, "the PKTAP header");
                read((int) (header.littleEndian(8, "the link type") >> 32), in, decoding);
            }
            case LinkTypes.BLUETOOTH_H4_WITH_DIRECTION -> layers.bluetooth.readH4(in, decoding);
            case LinkTypes.BLUETOOTH_MONITOR -> layers.bluetooth.readMonitor(in, decoding);
            case LinkTypes.UPPER_PDU -> exportedPdu(in, decoding);
            default -> decoding.leaveOut(OmissionCause.LINK_TYPE);
        }
    }

    private void tap(ByteReader in, PacketInProgress decoding) throws MalformedException {
        if (in.littleEndian(2, "the TAP version") % 256 != 0) {
            throw new MalformedException("unknown TAP version");
        }
        ByteReader fields = in.part((int) in.littleEndian(2, "the TAP length") - 4, "the TAP header");
        int fcsType = 0;
        long slot = RadioFrame.NO_SLOT;
        while (fields.hasMore()) {
            long type = fields.littleEndian(2, "a TAP field");
            ByteReader value = fields.part(((int) fields.littleEndian(2, "a TAP field") + 3) & ~3, "a TAP field");
            fcsType = type == TAP_FCS_TYPE ? value.u8("the FCS type") : fcsType;
            slot = type == TAP_SLOT_NUMBER ? value.littleEndian(5, "the slot number") : slot;
        }
        if (fcsType >= TAP_TRAILERS.size()) {
            throw new MalformedException("unknown FCS type");
        }
        layers.radios.read(new RadioFrame(in.rest(), slot, decoding), TAP_TRAILERS.get(fcsType), 0);
    }

    private void cooked(ByteReader in, PacketInProgress decoding) throws MalformedException {
        long direction = in.bigEndian(2, "the packet type");
        int device = (int) in.bigEndian(2, "the device type");
        MacAddress source = cookedAddress(in, (int) in.bigEndian(2, "the address length"));
        cookedPayload((int) in.bigEndian(2, "the protocol"), device, source, direction, in, decoding);
    }

    private void cooked2(ByteReader in, PacketInProgress decoding) throws MalformedException {
        int type = (int) in.bigEndian(2, "the protocol");
        in.skip(2, "the reserved field");
        long path = in.bigEndian(4, "the interface");
        int device = (int) in.bigEndian(2, "the device type");
        path = path << 8 | in.u8("the packet type");
        cookedPayload(type, device, cookedAddress(in, in.u8("the address length")), path, in, decoding);
    }

    /** What follows the address in its field of 8 bytes is not cleared. */
    private static MacAddress cookedAddress(ByteReader in, int length) throws MalformedException {
        int size = Math.min(8, length);
        return new MacAddress(size, in.part(8, "the address").bigEndian(size, "the address"));
    }

    private void cookedPayload(
            int type, int device, MacAddress source, long path, ByteReader in, PacketInProgress decoding)
            throws MalformedException {
        Hop hop = Hop.wired(31 * source.bits() + path);
        switch (type) {
            case LINUX_IEEE802154 ->
                layers.radios.read(in, device == LINUX_MONITOR_DEVICE ? Trailer.FCS_16 : Trailer.NONE, decoding);
            case LINUX_ETHERNET -> layers.ethernet.read(in, decoding);
            case LINUX_LLC -> layers.ethernet.llc(in, new MeshHeader(source, MacAddress.NONE), hop, decoding);
            default -> layers.ethernet.payload(type, in, new MeshHeader(source, MacAddress.NONE), hop, decoding);
        }
    }

    private void nflog(ByteReader in, PacketInProgress decoding) throws MalformedException {
        in.skip(4, "the NFLOG header");
        while (in.hasMore()) {
            // The fields are in the capturing host's byte order, which the small type shows.
            int header = (int) in.bigEndian(4, "an NFLOG field");
            boolean little = (header & 0x3f) == 0;
            int length = little ? Character.reverseBytes((char) (header >> 16)) : header >>> 16;
            if ((little ? header >> 8 & 0xff : header & 0xff) == NFLOG_PAYLOAD) {
                layers.ip.read(in, Hop.wired(0), decoding);
                return;
            }
            in.skip((length - 4 + 3) & ~3, "an NFLOG field");
        }
        decoding.otherTraffic();
    }

    /** Wireshark's own wrapping, whose tags name the dissector. */
    private void exportedPdu(ByteReader in, PacketInProgress decoding) throws MalformedException {
        String dissector = "";
        long tag;
        do {
            tag = in.bigEndian(2, "a PDU's tag");
            Bytes value = in.take((int) in.bigEndian(2, "a PDU's tag"), "a PDU's tag");
            dissector = tag == PDU_DISSECTOR ? new String(value.toArray(), US_ASCII).trim() : dissector;
        } while (tag != 0);
        switch (dissector) {
            case PortRecord.DISSECTOR -> {
                if (decoding.packet().missing() > 0) {
                    decoding.leaveOut(OmissionCause.SNAPPED);
                } else {
                    decoding.deliver(PortRecord.decode(in));
                }
            }
            case "wpan" -> read(LinkTypes.IEEE802154_WITH_FCS, in, decoding);
            case "wpan_nofcs" -> read(LinkTypes.IEEE802154, in, decoding);
            case "wpan_cc24xx" -> layers.radios.read(in, Trailer.TI_STATUS, decoding);
            case "wpan-nonask-phy" -> read(LinkTypes.IEEE802154_WITH_PHY, in, decoding);
            case "wpan-tap" -> read(LinkTypes.IEEE802154_TAP, in, decoding);
            case "6lowpan" -> layers.lowpan.read(in, 0, MacAddress.NONE, MacAddress.NONE, Hop.wired(0), decoding);
            case "ip", "ipv6" -> read(LinkTypes.RAW_IP, in, decoding);
            case "eth_withoutfcs", "eth_withfcs", "eth_maybefcs" -> read(LinkTypes.ETHERNET, in, decoding);
            case "zep" -> {
                if (!layers.tunnels.zep(in.rest(), 0, decoding)) {
                    decoding.malformed();
                }
            }
            default -> decoding.leaveOut(OmissionCause.LINK_TYPE);
        }
    }
}
