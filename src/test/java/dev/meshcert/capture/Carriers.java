package dev.meshcert.capture;

import static dev.meshcert.capture.Containers.pcap;
import static dev.meshcert.capture.Layers.ALICE;
import static dev.meshcert.capture.Layers.BOB;
import static dev.meshcert.capture.Layers.TO_ALL;
import static dev.meshcert.capture.Layers.big;
import static dev.meshcert.capture.Layers.ipv6;
import static dev.meshcert.capture.Layers.join;
import static dev.meshcert.capture.Layers.little;
import static dev.meshcert.capture.Layers.message;
import static dev.meshcert.capture.Layers.radio;
import static dev.meshcert.capture.Layers.sentBy;
import static dev.meshcert.capture.Layers.withFcs;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Envelope;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.CRC32;

/** Captures that each hold one secured message. It authenticates only if both its addresses are recovered. */
final class Carriers {
    private static final Bytes IP = ipv6(TO_ALL, 1);
    private static final Bytes MESSAGE = message(TO_ALL, 1);
    private static final Envelope TO_BOB = TO_ALL.withDestination(Ipv6Address.linkLocal(BOB));
    private static final Bytes ALICE_ID = TO_ALL.source().bytes().from(8);

    /** Both ports, with the checksum elided. */
    private static final String UDP = "f4 4d4c 4d4c";

    private static final Bytes COMPRESSED = join("7f3b 01", UDP, MESSAGE);

    private Carriers() {}

    static Map<String, Bytes> all() {
        Map<String, Bytes> all = new LinkedHashMap<>(wired());
        all.putAll(overRadio());
        all.putAll(Wrappings.all());
        return all;
    }

    private static Map<String, Bytes> wired() {
        Map<String, Bytes> files = new LinkedHashMap<>();
        files.put("Ethernet with a trailer", pcap(1, join(Layers.ethernet(1, IP), "deadbeef")));
        files.put("two VLAN tags", pcap(1, join("333300000001 020000000001 88a8 0005 8100 0006 86dd", IP)));
        files.put("Linux cooked", pcap(113, join("0004 0001 0006 0200000000010000 86dd", IP)));
        files.put("Linux cooked v2", pcap(276, join("86dd 0000 00000002 0001 04 06 0200000000010000", IP)));
        files.put("BSD loopback", pcap(0, join("1e000000", IP)));
        files.put("raw IP", pcap(101, IP));
        files.put("IPv6", pcap(229, IP));
        files.put("a hop-by-hop header", pcap(229, behind(0, join("1100 010400000000", IP.from(40)))));
        files.put(
                "a tunnel over IPv4",
                pcap(228, join("4500", big(2, 20 + IP.length()), "0000 4000 40 29 0000 7f000001 7f000001", IP)));
        files.put("a tunnel", pcap(229, behind(41, IP)));
        files.put(
                "IPv6 fragments, last first",
                pcap(
                        229,
                        behind(44, join("1100 0010 00000009", IP.from(56))),
                        behind(44, join("1100 0001 00000009", IP.slice(40, 56)))));
        return files;
    }

    private static Bytes behind(int nextHeader, Bytes payload) {
        return join("60000000", big(2, payload.length()), big(1, nextHeader), IP.slice(7, 40), payload);
    }

    static Map<String, Bytes> overRadio() {
        Map<String, Bytes> files = new LinkedHashMap<>();
        CRC32 crc = new CRC32();
        crc.update(radio(1).toArray());
        files.put("no FCS", pcap(230, radio(1)));
        files.put("an FCS", pcap(195, withFcs(radio(1))));
        files.put("TAP with no fields", pcap(283, join("00000400", radio(1))));
        files.put(
                "TAP, FCS of 16 bits",
                pcap(283, join("00001400 03000300 0b000000 00000100 01000000", withFcs(radio(1)))));
        files.put(
                "TAP, FCS of 32 bits",
                pcap(283, join("00000c00 00000100 02000000", radio(1), little(4, crc.getValue()))));
        files.put("all elided", lowpan(COMPRESSED));
        files.put("all inline", lowpan("6008 00000000 11 ff", IP.from(8)));
        files.put("an inline interface id, 32-bit group", lowpan("6f1a 000000", ALICE_ID, "02000001", UDP, MESSAGE));
        files.put("a 48-bit group, with a checksum", lowpan("7739 00 020000000001 f0 4d4c 4d4c", IP.from(46)));
        files.put("a context byte", lowpan("7fbb 00 01", UDP, MESSAGE));
        files.put("a 16-bit destination", lowpan("7f32 0400", UDP, message(sentBy(ALICE, "fe80::ff:fe00:400"), 1)));
        files.put("a compressed hop-by-hop header", lowpan("7f3b 01 e1 04 6d020000", UDP, MESSAGE));
        files.put("a compressed header before plain UDP", lowpan("7f3b 01 e6 11 06 010400000000", IP.from(40)));
        files.put("a compressed tunnel", lowpan("7f3b 02 ee", COMPRESSED));
        files.put("mesh and broadcast headers", lowpan("9f 20", big(8, ALICE), "ffff 50 07", COMPRESSED));
        Bytes unicast = join(little(8, BOB), little(8, ALICE));
        Bytes toBob = join("7f33", UDP, message(TO_BOB, 1));
        files.put("a destination from the MAC header", pcap(230, join("61cc 01 cefa", unicast, toBob)));
        files.put("2015, no PAN id or sequence number", pcap(230, join("41ed", unicast, toBob)));
        files.put("2015, with elements", pcap(230, join("01ee 01 cefa", unicast, "020f 0000 003f 00f8", toBob)));
        files.put("fragments", pcap(230, fragments()));
        return files;
    }

    /** The message in three 6LoWPAN fragments, which come out of order. */
    static Bytes[] fragments() {
        Bytes sizeAndTag = join(big(1, IP.length()), "1234");
        return new Bytes[] {
            radio(ALICE, 1, join("e0", sizeAndTag, "08", IP.from(64))),
            radio(ALICE, 2, join("c0", sizeAndTag, "7f3b 01", UDP, IP.slice(48, 56))),
            radio(ALICE, 3, join("e0", sizeAndTag, "07", IP.slice(56, 64)))
        };
    }

    private static Bytes lowpan(Object... parts) {
        return pcap(230, radio(ALICE, 1, join(parts)));
    }
}
