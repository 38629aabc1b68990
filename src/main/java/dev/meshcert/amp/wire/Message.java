package dev.meshcert.amp.wire;

import dev.meshcert.bytes.Bytes;
import java.util.List;

/** An AMP message, with one record for each layout. It may break any rule that leaves it parsable. */
public sealed interface Message {
    MessageType type();

    Address source();

    Address destination();

    Message readdressed(Address from, Address to);

    /** The pools that it lists, if it is of a type that does. */
    default List<Pool> pools() {
        return List.of();
    }

    default boolean is(MessageType wanted) {
        return type() == wanted;
    }

    /** Whether it is the HELLO that asks for an address (section 2.3.3). */
    default boolean isRequest() {
        return is(MessageType.HELLO) && source().isUnspecified();
    }

    /** Whether it is the HELLO by which a node that has an address opens a handshake (section 2.3.3). */
    default boolean isAnnouncement() {
        return is(MessageType.HELLO) && !isRequest() && destination().isUnspecified();
    }

    /** A header alone: the control messages, POOL_ACCEPTED and BIN_CAPACITY_REQUEST. */
    record Signal(MessageType type, Address source, Address destination) implements Message {
        @Override
        public Signal readdressed(Address from, Address to) {
            return new Signal(type, from, to);
        }
    }

    /** POOL_ADVERTISEMENT, POOL_ASSIGNED or POOL_REVOKED. */
    record PoolList(MessageType type, Address source, Address destination, List<Pool> pools) implements Message {
        public static final int MAX_POOLS = 62;

        public PoolList {
            pools = List.copyOf(pools);
        }

        @Override
        public PoolList readdressed(Address from, Address to) {
            return new PoolList(type, from, to, pools);
        }
    }

    /** BIN_CAPACITY_REPLY, with an unsigned capacity. */
    record Capacity(Address source, Address destination, long capacity) implements Message {
        @Override
        public MessageType type() {
            return MessageType.BIN_CAPACITY_REPLY;
        }

        @Override
        public Capacity readdressed(Address from, Address to) {
            return new Capacity(from, to, capacity);
        }
    }

    /** A data or routing message. Where its type has no code or payload, they are 0 and empty. */
    record Forwardable(
            MessageType type, Address source, Address destination, int hopCount, int hopLimit, int code, Bytes payload)
            implements Message {
        /** As it leaves its origin, with no code or payload yet. */
        public static Forwardable of(MessageType type, Address source, Address destination, int hopLimit) {
            return new Forwardable(type, source, destination, 0, hopLimit, 0, Bytes.EMPTY);
        }

        @Override
        public Forwardable readdressed(Address from, Address to) {
            return new Forwardable(type, from, to, hopCount, hopLimit, code, payload);
        }

        public Forwardable withHops(int count, int limit) {
            return new Forwardable(type, source, destination, count, limit, code, payload);
        }

        public Forwardable withContent(int newCode, Bytes newPayload) {
            return new Forwardable(type, source, destination, hopCount, hopLimit, newCode, newPayload);
        }

        /** The DATAGRAM_ACK with which its destination answers it. */
        public Forwardable acknowledgement(int limit) {
            return new Forwardable(
                    MessageType.DATAGRAM_ACK,
                    /* source= */ destination,
                    /* destination= */ source,
                    0,
                    limit,
                    code,
                    Bytes.EMPTY);
        }

        /** How far away its source is from the node that receives it: a neighbour sends a count of 0. */
        public int distance() {
            return hopCount + 1;
        }
    }
}
