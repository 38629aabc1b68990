package dev.meshcert.mle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.LinkQuality;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.testing.Tools;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Wireshark's dissector is a second opinion on the encoder. It can decrypt levels 4 to 7. */
class TsharkTest {
    private static final int LINKTYPE_802154_WITHOUT_FCS = 230;
    private static final Message REQUEST =
            Message.of(Command.LINK_REQUEST, new Tlv(Tlv.CHALLENGE, Bytes.fromHex("0123456789abcdef")));

    @TempDir
    Path folder;

    @Test
    void decryptsEveryLevelAndKeyIdModeAndRefusesAWrongMic() throws Exception {
        List<Frame> frames = new ArrayList<>();
        List<String> expected = new ArrayList<>();
        for (int level = 4; level <= 7; level++) {
            for (int length : AuxHeader.KEY_IDENTIFIER_LENGTHS) {
                Bytes keyIdentifier =
                        length == 0 ? Bytes.EMPTY : Bytes.zeros(length - 1).concat(Bytes.of(1));
                frames.add(sealed(REQUEST, new AuxHeader(level, new FrameCounter(0x01020304), keyIdentifier)));
                expected.add("16909060 0 0123456789abcdef");
            }
        }
        Frame last = frames.get(frames.size() - 1);
        frames.add(last.withData(last.data().flip(last.data().length() - 1, 1)));
        expected.add("16909060");

        assertThat(dissect(frames, "wpan.aux_sec.frame_counter", "mle.cmd", "mle.tlv.challenge"))
                .isEqualTo(expected);
    }

    @Test
    void readsTheValuesThatWereEncoded() throws Exception {
        Tlv quality = new LinkQuality(
                        true, 2, List.of(new LinkQuality.Entry(true, false, true, 48, Bytes.of(0x12, 0x34))))
                .toTlv();
        List<Frame> frames = Stream.of(
                        Message.of(
                                Command.LINK_ACCEPT,
                                Tlv.ofNumber(Tlv.TIMEOUT, 4, 300),
                                new Tlv(Tlv.RESPONSE, Bytes.of(0xab, 0xcd))),
                        Message.of(Command.LINK_ACCEPT_AND_REQUEST, Tlv.ofNumber(Tlv.LINK_FRAME_COUNTER, 4, 70_000)),
                        Message.of(Command.LINK_REJECT),
                        Message.of(Command.ADVERTISEMENT, quality),
                        Message.of(
                                Command.UPDATE,
                                new NetworkParameter(NetworkParameter.CHANNEL, 1500, Bytes.of(0, 15)).toTlv()))
                .map(message -> sealed(message, new AuxHeader(5, new FrameCounter(1), Bytes.of(1))))
                .toList();

        assertThat(dissect(
                        frames,
                        "mle.cmd",
                        "mle.tlv.timeout",
                        "mle.tlv.response",
                        "mle.tlv.ll_frm_cntr",
                        "mle.tlv.lqi.complete",
                        "mle.tlv.lqi.size",
                        "mle.tlv.neighbor.flagI",
                        "mle.tlv.neighbor.flagO",
                        "mle.tlv.neighbor.flagP",
                        "mle.tlv.neighbor.idr",
                        "mle.tlv.neighbor.addr",
                        "mle.tlv.network.param_id",
                        "mle.tlv.network.delay",
                        "mle.tlv.network.channel"))
                .containsExactly("1 300 abcd", "2 70000", "3", "4 1 1 1 0 1 48 1234", "5 0 1500 15");
    }

    private static Frame sealed(Message message, AuxHeader header) {
        Datagram datagram = Samples.datagram(Samples.PEER, Samples.DEVICE, 0, message);
        return datagram.withHeader(header).seal(Samples.key());
    }

    /** One line for each frame, with the fields that it has. Later versions of tshark spell flags as words. */
    private List<String> dissect(List<Frame> frames, String... fields) throws IOException, InterruptedException {
        Path capture = Files.write(folder.resolve("mle.pcap"), pcap(frames).toArray());
        List<String> command = new ArrayList<>(
                List.of(Tools.require("tshark").toString(), "-n", "-r", capture.toString(), "-T", "fields"));
        for (int keyIndex = 0; keyIndex <= 1; keyIndex++) {
            command.addAll(List.of(
                    "-o", "uat:ieee802154_keys:\"" + Samples.KEY_BYTES + "\",\"" + keyIndex + "\",\"No hash\""));
        }
        command.addAll(List.of("-o", "mle.meshlink_mic_ok:TRUE"));
        List.of(fields).forEach(field -> command.addAll(List.of("-e", field)));
        Process tshark = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        String output = new String(tshark.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(tshark.waitFor()).isZero();
        return output.lines()
                .map(line ->
                        line.strip().replaceAll("\t+", " ").replace("True", "1").replace("False", "0"))
                .toList();
    }

    private static Bytes pcap(List<Frame> frames) {
        ByteWriter file = new ByteWriter()
                .bytes(Bytes.fromHex("a1b2c3d4 0002 0004 00000000 00000000 0000ffff"))
                .bigEndian(4, LINKTYPE_802154_WITHOUT_FCS);
        for (Frame frame : frames) {
            Bytes packet = inRadioFrame(frame.data());
            file.bigEndian(8, 0)
                    .bigEndian(4, packet.length())
                    .bigEndian(4, packet.length())
                    .bytes(packet);
        }
        return file.toBytes();
    }

    /** tshark takes the nonce's address from an 802.15.4 header, so IPv6 alone would not do. */
    private static Bytes inRadioFrame(Bytes payload) {
        int udpLength = 8 + payload.length();
        return new ByteWriter()
                .bytes(Bytes.fromHex("41cc 00 cefa"))
                .littleEndian(8, Samples.DEVICE.eui64())
                .littleEndian(8, Samples.PEER.eui64())
                .bytes(Bytes.fromHex("41 60000000"))
                .bigEndian(2, udpLength)
                .bytes(Bytes.of(17, 255))
                .bytes(Samples.PEER.bytes())
                .bytes(Samples.DEVICE.bytes())
                .bigEndian(2, Samples.PORT)
                .bigEndian(2, Samples.PORT)
                .bigEndian(2, udpLength)
                .bigEndian(2, 0xffff)
                .bytes(payload)
                .toBytes();
    }
}
