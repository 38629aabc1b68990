package dev.meshcert.umesh;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Codec;
import dev.meshcert.protocol.Settings;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.contract.Terms;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Key;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.PacketCodec;
import dev.meshcert.umesh.wire.SealedPacket;
import dev.meshcert.umesh.wire.Tid;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;

/** The codec {@code umesh}. A keyed packet's context is its {@code key}, {@code nonce} and {@code block}. */
final class PacketFields implements Codec {
    private static final String BLOCK = "block";

    @Override
    public String name() {
        return "umesh";
    }

    @Override
    public Decoded decode(Bytes bytes, Fields context, Settings settings) throws MalformedException {
        PacketCodec codec = Terms.packetCodec(settings.fields());
        SealedPacket sealed = codec.parse(bytes);
        Header header = sealed.header();
        Key key = key(header.mode(), codec.dialect(), context);
        OptionalLong carried = codec.carriedCounter(sealed);
        long counter = carried.orElse(context.has(BLOCK) ? Formats.integer(context, BLOCK) : 0);
        Packet packet = codec.open(sealed, key, counter);

        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("broadcast", header.control().broadcast());
        fields.put("mode", header.mode().number());
        fields.put("l3", header.l3());
        if (!header.control().spare().isEmpty()) {
            fields.put("spare", header.control().spare().hex());
        }
        Tid dtid = header.dtid();
        if (dtid != null) {
            fields.put("dtid", dtid.value());
        }
        fields.put("stid", header.stid().value());
        carried.ifPresent(value -> fields.put("counter", value));
        fields.put("payload", packet.payload().hex());
        return new Decoded(fields, () -> codec.encode(packet, key, counter));
    }

    private static Key key(Mode mode, Dialect dialect, Fields context) {
        if (!mode.keyed()) {
            return Key.NONE;
        }
        boolean nonceFromCounter = dialect == Dialect.PLUMCORE && mode.family() == Mode.Family.CHACHA;
        return Formats.key(nonceFromCounter ? context.with(Field.NONCE, Key.NONE.nonce()) : context);
    }
}
