import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.capture.decode.LinkTypes;
import dev.meshcert.lowpan.RadioFrames;
import dev.meshcert.device.Envelope;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.Tlv;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;

/**
 * Writes a pcap of lawful, secured MLE messages in 802.15.4 frames: 50 senders take turns, and every other round is
 * of Link Requests with fresh challenges, which the checker has to remember. Arguments: FILE COUNT KEY.
 */
public final class SecuredMleCapture {
    private static final int SENDERS = 50;
    private static final int PORT = 19_788;
    private static final int LEVEL = 5;

    private SecuredMleCapture() {}

    public static void main(String[] arguments) throws IOException {
        int count = Integer.parseInt(arguments[1]);
        AesCcmKey key = new AesCcmKey(Bytes.fromHex(arguments[2]));
        SplittableRandom random = new SplittableRandom(1);
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(Path.of(arguments[0])))) {
            write(out, Bytes.EMPTY, 0xa1b2c3d4, 0x0004_0002, 0, 0, 65_535, LinkTypes.IEEE802154);
            for (int i = 0; i < count; i++) {
                int round = i / SENDERS;
                Ipv6Address source = Ipv6Address.linkLocal(0x0211_2233_4455_0000L + i % SENDERS);
                Envelope envelope = new Envelope(source, Ipv6Address.ALL_ROUTERS, 255, PORT, PORT, false);
                AuxHeader header = new AuxHeader(LEVEL, new FrameCounter(round), Bytes.of(1));
                Datagram datagram = new Datagram(envelope, header, message(i % SENDERS, round, random));
                Bytes frame = RadioFrames.wrap(envelope, datagram.seal(key).data(), round);
                write(out, frame, i / 100, i % 100 * 10_000, frame.length(), frame.length());
            }
        }
    }

    private static Message message(int sender, int round, SplittableRandom random) {
        Tlv address = new Tlv(Tlv.SOURCE_ADDRESS, Bytes.of(0, sender));
        if (round % 2 == 0) {
            Tlv challenge = new Tlv(Tlv.CHALLENGE, Bytes.random(random, 8));
            return Message.of(Command.LINK_REQUEST, address, new Tlv(Tlv.MODE, Bytes.of(0x0e)), challenge);
        }
        Bytes neighbours = Bytes.of(0x81, 0xc0, 0x20, 0, (sender + 1) % SENDERS, 0xc0, 0x28, 0, (sender + 2) % SENDERS);
        return Message.of(Command.ADVERTISEMENT, address, new Tlv(Tlv.LINK_QUALITY, neighbours));
    }

    private static void write(OutputStream out, Bytes data, int... header) throws IOException {
        ByteWriter record = new ByteWriter();
        for (int word : header) {
            record.littleEndian(4, word);
        }
        out.write(record.bytes(data).toBytes().toArray());
    }
}
