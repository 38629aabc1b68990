package dev.meshcert.umesh.wire;

import dev.meshcert.bytes.Bytes;
import java.util.List;

/** A uORP message. */
public sealed interface RoutingMessage {
    /** The extension bit of a constraint's, property's or parameter's header, which is reserved. */
    int EXTENSION_BIT = 0x80;

    /** In the order of their numbers. */
    enum Type {
        RREQ,
        RREP,
        RERR;

        /** The number in the first byte of a message. */
        public static int numberIn(Bytes message) {
            return message.at(0) >> 4 & 7;
        }

        public int number() {
            return switch (this) {
                case RREQ -> 0;
                case RREP -> 1;
                case RERR -> 2;
            };
        }

        /** The message with this type in place of its own. */
        public Bytes stampedOn(Bytes message) {
            return message.with(0, (message.at(0) & 0x8f) | number() << 4);
        }
    }

    Type type();

    /** For each byte of the header, its bits that have no meaning; empty for the shortest header with none set. */
    Bytes spare();

    /** The reserved bits of a header byte, counting bytes from 0. */
    default int reserved(int index) {
        return BitString.group(spare(), index);
    }

    /** A route request. */
    record Request(long id, Bytes address, List<Constraint> constraints, Bytes spare) implements RoutingMessage {
        public static final int MAX_ADDRESS_SIZE = 64;

        public Request {
            if (address.isEmpty() || address.length() > MAX_ADDRESS_SIZE) {
                throw new IllegalArgumentException("an address has 1 to 64 bytes");
            }
            constraints = List.copyOf(constraints);
        }

        public Request(long id, Bytes address, List<Constraint> constraints) {
            this(id, address, constraints, Bytes.EMPTY);
        }

        @Override
        public Type type() {
            return Type.RREQ;
        }

        public Request with(List<Constraint> replacement) {
            return new Request(id, address, replacement);
        }
    }

    /** A route response. */
    record Reply(long id, long label, List<Attribute> properties, Bytes spare) implements RoutingMessage {
        public Reply {
            properties = List.copyOf(properties);
        }

        public Reply(long id, long label, List<Attribute> properties) {
            this(id, label, properties, Bytes.EMPTY);
        }

        @Override
        public Type type() {
            return Type.RREP;
        }
    }

    /** A route error. */
    record RouteError(int error, List<Attribute> parameters, Bytes spare) implements RoutingMessage {
        public static final int INVALID_LABEL = 0;
        public static final int BROKEN_LINK = 1;

        public RouteError {
            parameters = List.copyOf(parameters);
        }

        public RouteError(int error, List<Attribute> parameters) {
            this(error, parameters, Bytes.EMPTY);
        }

        @Override
        public Type type() {
            return Type.RERR;
        }

        /** The values of the parameters that are labels, given the type that the device has for them. */
        public List<Long> labels(int labelType) {
            return parameters.stream()
                    .filter(parameter -> parameter.type() == labelType)
                    .map(Attribute::value)
                    .toList();
        }
    }
}
