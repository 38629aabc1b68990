package dev.meshcert.capture;

import static dev.meshcert.capture.Containers.pcap;
import static dev.meshcert.capture.Layers.ALICE;
import static dev.meshcert.capture.Layers.BOB;
import static dev.meshcert.capture.Layers.TO_ALL;
import static dev.meshcert.capture.Layers.big;
import static dev.meshcert.capture.Layers.ethernet;
import static dev.meshcert.capture.Layers.ipv4;
import static dev.meshcert.capture.Layers.ipv6;
import static dev.meshcert.capture.Layers.join;
import static dev.meshcert.capture.Layers.little;
import static dev.meshcert.capture.Layers.message;
import static dev.meshcert.capture.Layers.radio;
import static dev.meshcert.capture.Layers.sentBy;
import static dev.meshcert.capture.Layers.withFcs;
import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Envelope;
import dev.meshcert.lowpan.Udp;
import java.util.LinkedHashMap;
import java.util.Map;

/** Captures that each hold one secured message, inside another protocol or under a rarer header. */
final class Wrappings {
    private static final Bytes IP = ipv6(TO_ALL, 1);
    private static final Bytes MESSAGE = message(TO_ALL, 1);
    private static final Bytes FRAME = radio(ALICE, 1, join("7f3b 01 f0 4d4c 4d4c", IP.from(46)));
    private static final Bytes WHOLE = withFcs(FRAME);
    private static final Bytes WIRED = ethernet(1, IP);
    private static final String MACS = "333300000001 020000000001";

    /** The id that Ethernet and Bluetooth derive from 00:11:22:33:44:55. */
    private static final Envelope FROM_EUI48 = TO_ALL.withSource(Ipv6Address.parse("fe80::11:22ff:fe33:4455"));

    private static final Bytes OF_EUI48 =
            join("7f3b 01 f0 4d4c 4d4c", ipv6(FROM_EUI48, 1).from(46));

    private Wrappings() {}

    static Map<String, Bytes> all() {
        Map<String, Bytes> files = new LinkedHashMap<>();
        linkTypes(files);
        sniffers(files);
        tunnels(files);
        lowpan(files);
        return files;
    }

    private static void linkTypes(Map<String, Bytes> files) {
        files.put("old raw IP", pcap(12, IP));
        files.put("OpenBSD's raw IP", pcap(14, IP));
        files.put("PPP", pcap(9, join("ff03 0057", IP)));
        files.put(
                "NFLOG",
                pcap(239, join("0a000000 0800 0100 86dd0100", little(2, 4 + IP.length()), "0900", IP, "0000")));
        files.put("PKTAP", pcap(258, join("6c000000 01000000 01000000", Bytes.zeros(96), WIRED)));
        files.put("a PHY header", pcap(215, join("00000000 a7", big(1, WHOLE.length()), WHOLE)));
        files.put("PPI", pcap(192, join("0000 0800 c3000000", WHOLE)));
        files.put("802.15.4 in Linux cooked", pcap(113, join("0000 0325 0000 0000000000000000 00f6", WHOLE)));
        files.put("802.15.4 in Ethernet", pcap(1, join(MACS, "809a", WHOLE)));
        files.put("6LoWPAN in Ethernet", pcap(1, join("333300000001 001122334455 a0ed", OF_EUI48)));
        files.put("SNAP", pcap(1, join(MACS, big(2, 8 + IP.length()), "aaaa03 000000 86dd", IP)));
        files.put("an exported frame", pcap(252, exported("wpan", WHOLE)));
        files.put("an exported frame without FCS", pcap(252, exported("wpan_nofcs", FRAME)));
        files.put("an exported packet", pcap(252, exported("ipv6", IP)));
        files.put("Bluetooth H4", pcap(201, bluetooth("00000001 04", "00000001 02", "00000000 02")));
        files.put("Bluetooth monitor", pcap(254, bluetooth("0000 0003", "0000 0005", "0000 0004")));
    }

    private static void sniffers(Map<String, Bytes> files) {
        files.put("ZEP 1", udp(17_754, join("4558 01 0b 0001 01 ff", Bytes.zeros(7), big(1, WHOLE.length()), WHOLE)));
        files.put("ZEP 2", udp(17_754, zep(true, WHOLE)));
        files.put("ZEP 2 with TI's status", udp(17_754, zep(false, join(FRAME, "d0ec"))));
        files.put(
                "ZEP over IPv6", pcap(229, Udp.packet(sentBy(BOB, "::1").withPorts(17_754, 17_754), zep(true, WHOLE))));
        files.put("NXP's sniffer", udp(49_999, join("0000000001 434f4d3300 0b ff", big(1, WHOLE.length()), WHOLE)));
        files.put("SCoP", udp(17_755, join("0101", big(2, 5 + FRAME.length()), "01", FRAME)));
        Bytes segment =
                join("c000 455b 00000001 00000001 5018 ffff 0000 0000 0201", big(2, 5 + FRAME.length()), "01", FRAME);
        files.put("SCoP over TCP", overIpv4(6, segment));
        files.put("RFtap", udp(52_001, join("52467461 0300 0100 c3000000", WHOLE)));
    }

    private static void tunnels(Map<String, Bytes> files) {
        files.put("PPPoE", pcap(1, join(MACS, "8864 1100 0001", big(2, 2 + IP.length()), "0057", IP)));
        files.put("MPLS", pcap(1, join(MACS, "8847 00010040 00002140", IP)));
        files.put("GRE with a key", overIpv4(47, join("2000 86dd 00000007", IP)));
        files.put("ERSPAN 2", overIpv4(47, join("1000 88be 00000001 10000001 00000000", WIRED)));
        files.put("ERSPAN 3", overIpv4(47, join("1000 22eb 00000001 20000001 00000000 00000000", WIRED)));
        files.put("VXLAN", udp(4789, join("08000000 00000100", WIRED)));
        files.put("Geneve", udp(6081, join("0000 6558 00000100", WIRED)));
        files.put("TZSP", udp(37_008, join("0100 0001 00 0a01c0 01", WIRED)));
        files.put("ZEP in IPv4 in IPv4", overIpv4(4, ipv4(17_754, 17_754, zep(true, WHOLE))));
        files.put("an authentication header", overIpv4(51, join("2902 0000 00000001 00000001 00000000", IP)));
    }

    private static void lowpan(Map<String, Bytes> files) {
        Bytes group = TO_ALL.destination().bytes();
        Bytes compressed = FRAME.from(15);
        files.put("HC1", over(join("42 ca ff", group, IP.from(40))));
        files.put("HC1 with HC2", over(join("42 cb 20 ff", group, "4d4c 4d4c", IP.from(46))));
        files.put(
                "HC1 off the byte grid",
                over(Bytes.fromHex("42c320ff" + group + "0000000" + "4d4c4d4c" + IP.slice(46, 48) + "0" + MESSAGE)));
        files.put("routing headers", over(join("f1 8001 0002 8305 02", compressed)));
        Bytes tag = join("e8 07");
        files.put(
                "recoverable fragments",
                pcap(
                        230,
                        radio(ALICE, 1, join(tag, "0010", big(2, compressed.length()), compressed.slice(0, 16))),
                        radio(
                                ALICE,
                                2,
                                join(tag, big(2, 0x8400 + compressed.length() - 16), "0010", compressed.from(16)))));
        Bytes header = join("41ea 01 cefa ffff", little(8, ALICE), "003f");
        files.put("MPX", pcap(230, join(header, little(2, 0x9803 + compressed.length()), "00 eda0", compressed)));
    }

    /** What tshark reads only when it is told to, or not at all. */
    static Map<String, Bytes> beyondTshark() {
        Map<String, Bytes> files = new LinkedHashMap<>();
        files.put("ZEP on another port", udp(40_000, zep(true, WHOLE)));
        files.put("OpenThread's simulation", udp(9001, join("0b", WHOLE)));
        files.put("a multipurpose frame", pcap(230, join("ed01 01 cefa ffff", little(8, ALICE), FRAME.from(15))));
        files.put("an id with its bit flipped", pcap(1, join("333300000001 021122334455 a0ed", OF_EUI48)));
        Envelope withPan = TO_ALL.withSource(Ipv6Address.parse("fe80::f8ce:ff:fe00:1"));
        files.put(
                "an id with the PAN in it",
                pcap(
                        230,
                        join(
                                "4188 01 cefa ffff 0100 7f3b 01 f0 4d4c 4d4c",
                                ipv6(withPan, 1).from(46))));
        return files;
    }

    static Bytes zep(boolean crcMode, Bytes frame) {
        return join("4558 02 01 0b 0001", crcMode ? "01" : "00", "ff", Bytes.zeros(22), big(1, frame.length()), frame);
    }

    /** A connection, its IP channel, and a packet in two frames of which the first has two parts. */
    private static Bytes[] bluetooth(String event, String received, String sent) {
        Bytes first = join("0c00 4100", little(2, OF_EUI48.length()), OF_EUI48.slice(0, 10));
        Bytes rest = OF_EUI48.from(10);
        return new Bytes[] {
            join(event, "0e0a 01 0910 00 665544332200"),
            join(event, "3e13 01 00 4000 00 00 554433221100 1800 0000 4800 00"),
            join(sent, "4000 1200 0e00 0500 1401 0a00 2300 4100 0005 e600 0a00"),
            join(received, "4020 1200 0e00 0500 1501 0a00 4000 0005 e600 0a00 0000"),
            join(received, "4020 0800", first.slice(0, 8)),
            join(received, "4010 0800", first.from(8)),
            join(received, "4020", little(2, 4 + rest.length()), little(2, rest.length()), "4100", rest)
        };
    }

    private static Bytes exported(String dissector, Bytes pdu) {
        Bytes name = Bytes.copyOf(dissector.getBytes(US_ASCII)).concat(Bytes.zeros(-dissector.length() & 3));
        return join("000c", big(2, name.length()), name, "00000000", pdu);
    }

    private static Bytes udp(int port, Bytes payload) {
        return pcap(228, ipv4(50_000, port, payload));
    }

    static Bytes overIpv4(int protocol, Bytes payload) {
        return pcap(
                228,
                join(
                        "4500",
                        big(2, 20 + payload.length()),
                        "0000 4000 40",
                        big(1, protocol),
                        "0000 7f000001 7f000001",
                        payload));
    }

    private static Bytes over(Bytes lowpan) {
        return pcap(230, radio(ALICE, 1, lowpan));
    }
}
