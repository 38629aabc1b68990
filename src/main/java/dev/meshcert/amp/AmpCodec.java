package dev.meshcert.amp;

import dev.meshcert.amp.contract.Terms;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.amp.wire.WireFormat;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Codec;
import dev.meshcert.protocol.Settings;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;

/** AMP messages under the field names of vector files. */
final class AmpCodec implements Codec {
    @Override
    public String name() {
        return "amp";
    }

    @Override
    public Decoded decode(Bytes bytes, Fields context, Settings settings) throws MalformedException {
        WireFormat format = Terms.wireFormat(settings.fields());
        Message message = format.decode(bytes);
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("type", message.type().name());
        fields.put("source", message.source().hex());
        fields.put("destination", message.destination().hex());
        if (message.type().hasPools()) {
            fields.put("pools", message.pools().stream().map(AmpCodec::fields).toList());
        } else if (message instanceof Message.Capacity reply) {
            fields.put("capacity", hex(reply.capacity()));
        } else if (message instanceof Message.Forwardable forwardable) {
            fields.put("hopCount", forwardable.hopCount());
            fields.put("hopLimit", forwardable.hopLimit());
            if (message.type().hasCode()) {
                fields.put("id", forwardable.code());
            }
            if (message.type().hasPayload()) {
                fields.put("payload", forwardable.payload().hex());
            }
        }
        return new Decoded(fields, () -> format.encode(message));
    }

    private static Map<String, Object> fields(Pool pool) {
        Map<String, Object> fields = new LinkedHashMap<>();
        fields.put("start", pool.start().hex());
        fields.put("size", hex(pool.size()));
        return fields;
    }

    private static String hex(long unsigned) {
        return HexFormat.of().toHexDigits(unsigned);
    }
}
