package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import java.util.ArrayList;
import java.util.List;

/** uORP messages to and from bytes. Reserved bits survive both ways. */
public record RoutingCodec(Dialect dialect) {
    private static final int PROPERTY_TYPE_SHIFT = 3;
    private static final int PARAMETER_TYPE_SHIFT = 0;

    public RoutingMessage decode(Bytes bytes) throws MalformedException {
        ByteReader in = new ByteReader(bytes);
        Bytes header = BitString.read(in, "the uORP header");
        int type = RoutingMessage.Type.numberIn(header);
        return switch (type) {
            case 0 -> readRequest(header, in);
            case 1 ->
                new Reply(
                        dialect.readInteger(in, "the request id"),
                        dialect.readInteger(in, "the label"),
                        readAttributes(in, PROPERTY_TYPE_SHIFT, "a property"),
                        BitString.spare(header, 0x70, 0));
            case 2 ->
                new RouteError(
                        header.at(0) >> 1 & 7,
                        readAttributes(in, PARAMETER_TYPE_SHIFT, "a parameter"),
                        BitString.spare(header, 0x7e, 0));
            default -> throw new MalformedException("uORP has no message of type " + type);
        };
    }

    private Request readRequest(Bytes header, ByteReader in) throws MalformedException {
        int size = 1 + ((header.at(0) & 0x0f) | (BitString.group(header, 1) & 0x60) >> 1);
        long id = dialect.readInteger(in, "the request id");
        Bytes address = in.take(size, "the address");
        List<Constraint> constraints = new ArrayList<>();
        while (in.hasMore()) {
            int bits = in.u8("a constraint");
            Constraint.Function function = Constraint.Function.of(bits & 3);
            long value = dialect.readInteger(in, "a constraint's value");
            long threshold = function.hasThreshold() ? dialect.readInteger(in, "a constraint's threshold") : 0;
            constraints.add(new Constraint(bits >> 3 & 0x0f, function, value, threshold, bits & 0x84));
        }
        return new Request(id, address, constraints, BitString.spare(header, 0x7f, 0x60));
    }

    private List<Attribute> readAttributes(ByteReader in, int shift, String name) throws MalformedException {
        List<Attribute> attributes = new ArrayList<>();
        while (in.hasMore()) {
            int bits = in.u8(name);
            long value = dialect.readInteger(in, name);
            attributes.add(new Attribute(bits >> shift & 0x0f, value, bits & ~(0x0f << shift)));
        }
        return attributes;
    }

    public Bytes encode(RoutingMessage message) {
        ByteWriter out = new ByteWriter();
        int type = message.type().number() << 4;
        if (message instanceof Request request) {
            writeRequest(out, request);
        } else if (message instanceof Reply reply) {
            BitString.write(out, reply.spare(), type, 0);
            dialect.write(out, reply.id());
            dialect.write(out, reply.label());
            writeAttributes(out, reply.properties(), PROPERTY_TYPE_SHIFT);
        } else if (message instanceof RouteError error) {
            BitString.write(out, error.spare(), type | error.error() << 1, 0);
            writeAttributes(out, error.parameters(), PARAMETER_TYPE_SHIFT);
        }
        return out.toBytes();
    }

    private void writeRequest(ByteWriter out, Request request) {
        int size = request.address().length() - 1;
        BitString.write(out, request.spare(), size & 0x0f, (size & 0x30) << 1);
        dialect.write(out, request.id());
        out.bytes(request.address());
        for (Constraint constraint : request.constraints()) {
            out.u8(constraint.reserved()
                    | constraint.type() << 3
                    | constraint.function().number());
            dialect.write(out, constraint.value());
            if (constraint.function().hasThreshold()) {
                dialect.write(out, constraint.threshold());
            }
        }
    }

    private void writeAttributes(ByteWriter out, List<Attribute> attributes, int shift) {
        for (Attribute attribute : attributes) {
            out.u8(attribute.reserved() | attribute.type() << shift);
            dialect.write(out, attribute.value());
        }
    }
}
