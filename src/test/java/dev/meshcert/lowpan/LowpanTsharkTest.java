package dev.meshcert.lowpan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.capture.file.PcapngWriter;
import dev.meshcert.device.Envelope;
import dev.meshcert.lowpan.LowpanTest.Sample;
import dev.meshcert.testing.Tools;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Wireshark shares no code with the encoder, and must read in its frames what went into them. */
class LowpanTsharkTest {
    private static final int RAW_IP = 101;

    @TempDir
    Path folder;

    @Test
    void tsharkOpensJoinsAndChecksWhatTheSuiteSendsInZep() throws Exception {
        Path tshark = Tools.require("tshark");
        Path capture = folder.resolve("zep.pcapng");
        LowpanEncoder encoder = new LowpanEncoder(true, 0, 1);
        Envelope tunnel =
                new Envelope(Ipv6Address.parse("::1"), Ipv6Address.parse("::1"), 9, Zep.PORT, Zep.PORT, false);
        List<String> expected = new ArrayList<>();
        try (OutputStream out = Files.newOutputStream(capture)) {
            PcapngWriter file = new PcapngWriter(out, "test");
            int link = file.addInterface(RAW_IP, "zep", "");
            for (int seed = 0; seed < 200; seed++) {
                Sample drawn = Sample.draw(seed);
                // Wireshark picks the key by its index, which is the identifier's last byte, or 0 without one.
                Bytes identifier = drawn.key().identifier();
                Bytes indexed = identifier.isEmpty() ? identifier : identifier.with(identifier.length() - 1, 1);
                Sample sample = new Sample(
                        drawn.datagram(),
                        new LinkKey(LowpanTest.KEY, drawn.key().level(), indexed));
                for (Bytes frame : sample.frames(encoder)) {
                    Bytes zep = Zep.carrying(frame, 1 + seed % 2, 15, 1, seed).encode();
                    file.addPacket(link, 1000L * seed, Udp.packet(tunnel, zep), false, "");
                }
                Envelope sent = sample.envelope();
                expected.add(String.join(
                        "\t",
                        "1",
                        sent.linkSecured() ? "1" : "0",
                        sent.source().toString(),
                        sent.destination().toString(),
                        "" + sent.hopLimit(),
                        "" + sent.sourcePort(),
                        "" + sent.destinationPort(),
                        "" + (8 + sample.datagram().data().length()),
                        "1"));
            }
        }

        List<String> command = new ArrayList<>(List.of(tshark.toString(), "-n", "-r", capture.toString()));
        for (int index = 0; index < 2; index++) {
            command.addAll(List.of(
                    "-o", "uat:ieee802154_keys:\"" + LowpanTest.KEY.hex() + "\",\"" + index + "\",\"No hash\""));
        }
        command.addAll(
                List.of("-o udp.check_checksum:TRUE -Y count(udp.length)==2 -T fields -E occurrence=l".split(" ", -1)));
        for (String field : List.of(
                "wpan.fcs_ok",
                "wpan.security",
                "ipv6.src",
                "ipv6.dst",
                "ipv6.hlim",
                "udp.srcport",
                "udp.dstport",
                "udp.length",
                "udp.checksum.status")) {
            command.addAll(List.of("-e", field));
        }
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.DISCARD);
        builder.environment().put("WIRESHARK_CONFIG_DIR", folder.toString());
        String printed = new String(builder.start().getInputStream().readAllBytes(), UTF_8);

        assertThat(printed.replace("True", "1").replace("False", "0").lines()).containsExactlyElementsOf(expected);
    }
}
