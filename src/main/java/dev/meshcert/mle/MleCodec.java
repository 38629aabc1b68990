package dev.meshcert.mle;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.Packet;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Codec;
import dev.meshcert.protocol.Settings;
import java.util.LinkedHashMap;
import java.util.Map;

/** MLE as vector files see it. A secured message needs {@code source}, {@code destination} and {@code key}. */
final class MleCodec implements Codec {
    @Override
    public String name() {
        return "mle";
    }

    @Override
    public Decoded decode(Bytes bytes, Fields context, Settings settings) throws MalformedException {
        Packet packet = Packet.decode(bytes);
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("secured", packet instanceof Packet.Secured);
        if (!(packet instanceof Packet.Secured secured)) {
            Message message = Message.decode(((Packet.Plain) packet).body());
            return new Decoded(with(fields, message), () -> new Packet.Plain(message.encode()).encode());
        }
        AesCcmKey key = context.parsed(Names.KEY, "16 bytes of hex", hex -> new AesCcmKey(Bytes.fromHex(hex)));
        Ipv6Address source = context.parsed("source", "an IPv6 address", Ipv6Address::parse);
        Ipv6Address destination = context.parsed("destination", "an IPv6 address", Ipv6Address::parse);
        Message message = Message.decode(secured.open(key, source, destination));
        AuxHeader header = secured.header();
        fields.put("securityLevel", header.level());
        fields.put("keyIdMode", header.keyIdMode());
        fields.put("frameCounter", header.counter().value());
        fields.put("keyIdentifier", header.keyIdentifier().hex());
        return new Decoded(
                with(fields, message),
                () -> Packet.Secured.seal(message.encode(), header, key, source, destination)
                        .encode());
    }

    private static Map<String, Object> with(Map<String, Object> fields, Message message) {
        fields.put("command", message.command());
        fields.put("commandName", message.title());
        fields.put("tlvs", message.tlvs().stream().map(MleCodec::fieldsOf).toList());
        return fields;
    }

    private static Map<String, Object> fieldsOf(Tlv tlv) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("type", tlv.type());
        fields.put("value", tlv.value().hex());
        return fields;
    }
}
