package dev.meshcert.amp.wire;

import dev.meshcert.amp.wire.Message.Capacity;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Message.Signal;
import dev.meshcert.bytes.ByteReader;
import dev.meshcert.bytes.ByteWriter;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.MalformedException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The bytes of section 3, under each reading of POOL_REVOKED's type. */
public enum WireFormat {
    REVOKED_IS_A4(0xa4),
    /** POOL_REVOKED shares its type with BIN_CAPACITY_REQUEST, and is told from it by a count above 0. */
    REVOKED_IS_A5(0xa5);

    public static final int HEADER_LENGTH = 17;
    public static final int MAX_LENGTH = 1024;

    /** A message, and whatever followed it in its frame. */
    public record Parsed(Message message, Bytes padding) {
        public boolean isPaddedWithZeros() {
            return padding.isEmpty() || padding.equals(Bytes.zeros(padding.length()));
        }
    }

    private final int revokedCode;

    @SuppressWarnings("ImmutableEnumChecker") // The list cannot be changed.
    private final List<Optional<MessageType>> byCode;

    WireFormat(int revokedCode) {
        this.revokedCode = revokedCode;
        byCode = IntStream.range(0, 256)
                .mapToObj(code -> Stream.of(MessageType.values())
                        .filter(type -> codeOf(type) == code)
                        .findFirst())
                .toList();
    }

    /** Fills a frame with zeros up to a length. */
    public static Bytes padded(Bytes frame, int length) {
        return frame.length() < length ? frame.concat(Bytes.zeros(length - frame.length())) : frame;
    }

    public Bytes encode(Message message) {
        MessageType type = message.type();
        ByteWriter out = new ByteWriter()
                .u8(codeOf(type))
                .bigEndian(8, message.source().bits())
                .bigEndian(8, message.destination().bits());
        if (message instanceof Forwardable forwardable) {
            out.u8(forwardable.hopCount()).u8(forwardable.hopLimit());
            if (type.hasCode()) {
                out.bigEndian(2, forwardable.code());
            }
            if (type.hasPayload()) {
                out.bigEndian(2, forwardable.payload().length()).bytes(forwardable.payload());
            }
        } else if (message instanceof Capacity reply) {
            out.bigEndian(8, reply.capacity());
        } else if (type.hasPools()
                && !(type == MessageType.POOL_ADVERTISEMENT && message.pools().isEmpty())) {
            out.u8(message.pools().size());
            message.pools()
                    .forEach(pool -> out.bigEndian(8, pool.start().bits()).bigEndian(8, pool.size()));
        }
        return out.toBytes();
    }

    /** Reads a frame that holds one message and, at most, zeros after it. */
    public Message decode(Bytes frame) throws MalformedException {
        Parsed parsed = parse(frame);
        if (!parsed.isPaddedWithZeros()) {
            throw new MalformedException(
                    "the bytes after the " + parsed.message().type() + " are not all zeros");
        }
        return parsed.message();
    }

    /** Reads the message at the start of a frame, whatever follows it. */
    public Parsed parse(Bytes frame) throws MalformedException {
        if (frame.length() > MAX_LENGTH) {
            throw new MalformedException("the message has " + frame.length() + " bytes, over " + MAX_LENGTH);
        }
        ByteReader in = new ByteReader(frame);
        int code = in.u8("the type");
        MessageType type = typeOf(frame).orElse(null);
        if (type == null) {
            throw new MalformedException("unknown type 0x%02x".formatted(code));
        }
        Address source = new Address(in.bigEndian(8, "the source"));
        Address destination = new Address(in.bigEndian(8, "the destination"));
        return new Parsed(body(in, type, source, destination), in.rest());
    }

    /** As {@link #parse}, for callers that pass over what is malformed. */
    public Optional<Message> read(Bytes frame) {
        try {
            return Optional.of(parse(frame).message());
        } catch (MalformedException e) {
            return Optional.empty();
        }
    }

    /** The type that a frame claims, even if the rest of it is malformed. */
    public Optional<MessageType> typeOf(Bytes frame) {
        if (frame.isEmpty()) {
            return Optional.empty();
        }
        boolean counted = frame.length() > HEADER_LENGTH && frame.at(HEADER_LENGTH) != 0;
        if (this == REVOKED_IS_A5 && frame.at(0) == revokedCode && !counted) {
            return Optional.of(MessageType.BIN_CAPACITY_REQUEST);
        }
        return byCode.get(frame.at(0));
    }

    private int codeOf(MessageType type) {
        return type == MessageType.POOL_REVOKED ? revokedCode : type.code();
    }

    private static Message body(ByteReader in, MessageType type, Address source, Address destination)
            throws MalformedException {
        if (type.isForwardable()) {
            int hopCount = in.u8("the hop count");
            int hopLimit = in.u8("the hop limit");
            int code = type.hasCode() ? (int) in.bigEndian(2, "the identification code") : 0;
            int length = type.hasPayload() ? (int) in.bigEndian(2, "the payload length") : 0;
            return new Forwardable(type, source, destination, hopCount, hopLimit, code, in.take(length, "the payload"));
        }
        if (type.hasPools()) {
            int count = type == MessageType.POOL_ADVERTISEMENT && !in.hasMore() ? 0 : in.u8("the count of pools");
            return new PoolList(type, source, destination, pools(in, count));
        }
        if (type == MessageType.BIN_CAPACITY_REPLY) {
            return new Capacity(source, destination, in.bigEndian(8, "the capacity"));
        }
        return new Signal(type, source, destination);
    }

    private static List<Pool> pools(ByteReader in, int count) throws MalformedException {
        if (count > PoolList.MAX_POOLS) {
            throw new MalformedException("the count of pools is " + count + ", over " + PoolList.MAX_POOLS);
        }
        List<Pool> pools = new ArrayList<>(count);
        for (int i = 0; i < count; i++) {
            pools.add(new Pool(new Address(in.bigEndian(8, "a pool's start")), in.bigEndian(8, "a pool's size")));
        }
        return pools;
    }
}
