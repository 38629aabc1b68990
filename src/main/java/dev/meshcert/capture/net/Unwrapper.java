package dev.meshcert.capture.net;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.capture.file.Packet;
import dev.meshcert.lowpan.Fcs;
import dev.meshcert.lowpan.Reassembly;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Takes the lower layers off one capture's packets, in order, and notes those that it has to leave out. */
public final class Unwrapper {
    private static final int IPV4 = 0x0800;
    private static final int IPV6 = 0x86dd;
    private static final int VLAN = 0x8100;
    private static final int PROVIDER_VLAN = 0x88a8;
    private static final int OLD_PROVIDER_VLAN = 0x9100;
    private static final int LINUX_IEEE802154 = 0x00f6;
    private static final int LINUX_MONITOR_DEVICE = 805;
    private static final int TAP_FCS_TYPE = 0;

    private final Omissions omissions;
    private final Reassembly fragments;
    private final IpLayer ip;
    private final RadioLayer radio;

    /** A context is a 6LoWPAN context's number and its 64-bit prefix. */
    public Unwrapper(LinkSecurity security, Map<Integer, Long> contexts, Omissions omissions) {
        this.omissions = omissions;
        fragments = new Reassembly(
                frame -> omissions.add(Omission.COPY, frame), frame -> omissions.add(Omission.FRAGMENTS, frame));
        ip = new IpLayer(fragments);
        radio = new RadioLayer(security, contexts, fragments, ip, omissions);
    }

    /** Null for a packet that holds or completes no datagram. */
    public @Nullable Carried unwrap(Packet packet) {
        if (packet.damaged()) {
            return omit(Omission.BAD_FCS, packet);
        }
        try {
            return link(new ByteReader(packet.data()), packet);
        } catch (MalformedException e) {
            return omit(packet.missing() > 0 ? Omission.SNAPPED : Omission.BAD_CARRIER, packet);
        }
    }

    /** After the last packet. */
    public void finish() {
        fragments.finish();
    }

    private @Nullable Carried link(ByteReader in, Packet packet) throws MalformedException {
        return switch (packet.origin().linkType()) {
            case LinkTypes.BSD_LOOPBACK, LinkTypes.OPENBSD_LOOPBACK -> {
                in.skip(4, "the address family");
                yield ip.read(in, Hop.wired(0), packet);
            }
            case LinkTypes.RAW_IP, LinkTypes.IPV4, LinkTypes.IPV6 -> ip.read(in, Hop.wired(0), packet);
            case LinkTypes.ETHERNET -> ethernet(in, packet);
            case LinkTypes.LINUX_COOKED -> cooked(in, packet);
            case LinkTypes.LINUX_COOKED_2 -> cooked2(in, packet);
            case LinkTypes.IEEE802154 -> radio(in, 0, packet);
            case LinkTypes.IEEE802154_WITH_FCS -> radio(in, 2, packet);
            case LinkTypes.IEEE802154_TAP -> radio(in, tapFcsSize(in), packet);
            case LinkTypes.UPPER_PDU -> {
                PortRecord record = PortRecord.decode(packet.data()).orElse(null);
                boolean whole = record != null && packet.missing() == 0;
                yield whole ? record : omit(record == null ? Omission.LINK_TYPE : Omission.SNAPPED, packet);
            }
            default -> omit(Omission.LINK_TYPE, packet);
        };
    }

    private @Nullable Carried ethernet(ByteReader in, Packet packet) throws MalformedException {
        in.skip(6, "the destination");
        long station = in.bigEndian(6, "the source");
        return byEtherType((int) in.bigEndian(2, "the type"), 0, in, station, packet);
    }

    private @Nullable Carried cooked(ByteReader in, Packet packet) throws MalformedException {
        long direction = in.bigEndian(2, "the packet type");
        int device = (int) in.bigEndian(2, "the device type");
        long station = 31 * cookedAddress(in, (int) in.bigEndian(2, "the address length")) + direction;
        return byEtherType((int) in.bigEndian(2, "the protocol"), device, in, station, packet);
    }

    private @Nullable Carried cooked2(ByteReader in, Packet packet) throws MalformedException {
        int type = (int) in.bigEndian(2, "the protocol");
        in.skip(2, "the reserved field");
        long path = in.bigEndian(4, "the interface");
        int device = (int) in.bigEndian(2, "the device type");
        path = path << 8 | in.u8("the packet type");
        long station = 31 * cookedAddress(in, in.u8("the address length")) + path;
        return byEtherType(type, device, in, station, packet);
    }

    /** What follows the address in its field of 8 bytes is not cleared. */
    private static long cookedAddress(ByteReader in, int length) throws MalformedException {
        return in.part(8, "the address").bigEndian(Math.min(8, length), "the address");
    }

    private @Nullable Carried byEtherType(int outerType, int device, ByteReader in, long station, Packet packet)
            throws MalformedException {
        int type = outerType;
        long path = station;
        while (type == VLAN || type == PROVIDER_VLAN || type == OLD_PROVIDER_VLAN) {
            path = 31 * path + (in.bigEndian(2, "a VLAN tag") & 0xfff);
            type = (int) in.bigEndian(2, "the type");
        }
        if (type == LINUX_IEEE802154 && device != 0) {
            return radio(in, device == LINUX_MONITOR_DEVICE ? 2 : 0, packet);
        }
        return type == IPV4 || type == IPV6 ? ip.read(in, Hop.wired(path), packet) : null;
    }

    private static int tapFcsSize(ByteReader in) throws MalformedException {
        if (in.littleEndian(2, "the TAP version") % 256 != 0) {
            throw new MalformedException("unknown TAP version");
        }
        ByteReader fields = in.part((int) in.littleEndian(2, "the TAP length") - 4, "the TAP header");
        int size = 0;
        while (fields.hasMore()) {
            long type = fields.littleEndian(2, "a TAP field");
            ByteReader value = fields.part(((int) fields.littleEndian(2, "a TAP field") + 3) & ~3, "a TAP field");
            size = type == TAP_FCS_TYPE ? 2 * value.u8("the FCS type") : size;
        }
        if (size > 4) {
            throw new MalformedException("unknown FCS type");
        }
        return size;
    }

    private @Nullable Carried radio(ByteReader in, int fcsSize, Packet packet) throws MalformedException {
        // Some sniffers count the FCS in the frame's length without storing it.
        if (packet.missing() > fcsSize) {
            return omit(Omission.SNAPPED, packet);
        }
        Bytes frame = in.take(in.remaining() + (int) packet.missing() - fcsSize, "the frame");
        if (packet.missing() == 0 && in.littleEndian(fcsSize, "the FCS") != Fcs.of(frame, fcsSize)) {
            return omit(Omission.BAD_FCS, packet);
        }
        return radio.read(frame, packet);
    }

    private @Nullable Carried omit(Omission omission, Packet packet) {
        omissions.add(omission, packet.number());
        return null;
    }
}
