package dev.meshcert.fuzz;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import dev.meshcert.device.agent.AgentFields;
import dev.meshcert.device.agent.Line;
import dev.meshcert.protocol.Codec;
import dev.meshcert.protocol.Settings;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;

/** The agent protocol's lines. The bytes are a line without its CRC, which is added so that mutations get past it. */
final class LineCodec implements Codec {
    static final String NAME = "agent";

    static final List<String> SAMPLES = List.of(
            ">MC 1 hello",
            ">MC 65535 reset seed=7",
            ">MC 7 rx link=0 data=c100000000000000000000000000000000 hold=1",
            "boot noise <MC 7 tx i=0 t=1500 link=0 src=fe80::1 dst=ff020000000000000000000000000001 hop=255"
                    + " sport=19788 dport=19788 linksec=0 data=ff00",
            "<MC 8 ok t=0 n=0 agent=1 protocol=mle name=Caf%c3%a9%20node caps=router,updates timer.urt=1000",
            "<MC 9 err t=4294967295 n=0 code=refused why=100%25%20full");

    private static final int TRAILER_LENGTH = " *00000000".length();

    static FuzzCase.OfCodec input(Bytes bytes) {
        return new FuzzCase.OfCodec(new LineCodec(), new Settings(Fields.NONE), Fields.NONE, bytes);
    }

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public Decoded decode(Bytes bytes, Fields context, Settings settings) throws MalformedException {
        String text = new String(bytes.toArray(), ISO_8859_1);
        Line.Sender sender =
                Line.Sender.HOST.startIn(text) > Line.Sender.AGENT.startIn(text) ? Line.Sender.HOST : Line.Sender.AGENT;
        Line line;
        try {
            line = Line.decode(sender, text);
        } catch (MalformedException withoutCrc) {
            CRC32 crc = new CRC32();
            crc.update(bytes.from(Math.max(0, sender.startIn(text))).toArray());
            line = Line.decode(sender, text + " *" + HexFormat.of().toHexDigits((int) crc.getValue()));
        }
        return decoded(line);
    }

    private static Decoded decoded(Line line) {
        String frame = line.fields().has("data")
                ? AgentFields.of(AgentFields.frame(line.fields())).toString()
                : "";
        return new Decoded(
                Map.of(
                        "sequence", line.sequence(),
                        "verb", line.verb(),
                        "fields", line.fields().asMap(),
                        "frame", frame),
                () -> {
                    byte[] encoded = line.encode().getBytes(ISO_8859_1);
                    return Bytes.copyOf(encoded, 0, encoded.length - TRAILER_LENGTH);
                });
    }
}
