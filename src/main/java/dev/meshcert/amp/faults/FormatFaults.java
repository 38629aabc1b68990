package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.garbling;
import static dev.meshcert.amp.faults.Builds.hooked;
import static dev.meshcert.amp.faults.Builds.ignoring;
import static dev.meshcert.amp.faults.Builds.misreading;
import static dev.meshcert.amp.faults.Builds.rewriting;
import static dev.meshcert.amp.faults.Builds.sharing;
import static dev.meshcert.amp.faults.Builds.withPools;
import static dev.meshcert.amp.wire.MessageType.ACKNOWLEDGED_DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REPLY;
import static dev.meshcert.amp.wire.MessageType.BIN_CAPACITY_REQUEST;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM;
import static dev.meshcert.amp.wire.MessageType.DATAGRAM_ACK;
import static dev.meshcert.amp.wire.MessageType.GOODBYE;
import static dev.meshcert.amp.wire.MessageType.GOODBYE_ACK;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;
import static dev.meshcert.amp.wire.MessageType.POOL_REVOKED;
import static dev.meshcert.amp.wire.MessageType.ROUTE_DISCOVERY;
import static dev.meshcert.amp.wire.MessageType.ROUTE_REPLY;

import dev.meshcert.amp.faults.Builds.Build;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.Forwardable;
import dev.meshcert.amp.wire.MessageType;
import dev.meshcert.amp.wire.WireFormat;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Frame;
import dev.meshcert.protocol.Fault;
import java.util.List;
import java.util.Locale;

/** Faults in the bytes of messages (section 3). */
final class FormatFaults {
    private FormatFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "lists-too-many-pools",
                        "AMP-3-1",
                        "It lists more than 62 pools in an offer.",
                        sharing((available, half) -> available.highest(available.count() >>> 1, Integer.MAX_VALUE))),
                new Fault(
                        "forwards-oversized",
                        "AMP-3-1",
                        "It forwards a frame of more than 1024 bytes.",
                        forwardsOversized()),
                new Fault(
                        "pads-with-old-bytes", "AMP-3-2", "It pads with whatever its buffer held.", padsWithOldBytes()),
                new Fault(
                        "refuses-padding",
                        "AMP-3-d1",
                        "It drops a message that is longer than it need be.",
                        refusesPadding()),
                new Fault(
                        "trusts-length-field",
                        "AMP-3-d2",
                        "It reads past the end of a frame that is cut short.",
                        zeroFilling(WireFormat.MAX_LENGTH)),
                new Fault(
                        "completes-short-header",
                        "AMP-3-d2",
                        "It fills a frame that ends inside its header with zeros.",
                        zeroFilling(WireFormat.HEADER_LENGTH)),
                new Fault(
                        "little-endian-addresses",
                        "AMP-3.1-d1",
                        "It sends addresses with the low byte first, as esp-amp does.",
                        garbling(message -> true, bytes -> reversed(reversed(bytes, 1, 9), 9, 17))),
                new Fault(
                        "unpacked-structures",
                        "AMP-3.1-d1",
                        "It sends its structures with the compiler's gap after the type, as esp-amp does.",
                        garbling(
                                message -> true,
                                bytes ->
                                        bytes.slice(0, 1).concat(Bytes.zeros(7)).concat(bytes.from(1)))),
                new Fault(
                        "little-endian-pool-size",
                        "AMP-3.2.1-d1",
                        "It sends the size of an offered pool with the low byte first.",
                        garbling(
                                message -> message.is(POOL_ADVERTISEMENT)
                                        && !message.pools().isEmpty(),
                                bytes -> reversed(bytes, 26, 34))),
                new Fault(
                        "count-one-too-high",
                        "AMP-3.2.3-d1",
                        "The count in its assignment is one too high.",
                        garbling(message -> message.is(POOL_ASSIGNED), bytes -> bytes.with(17, bytes.at(17) + 1))),
                new Fault(
                        "reads-61-pools",
                        "AMP-3.2.4-d1",
                        "It reads no more than 61 pools of a revocation.",
                        misreading(
                                POOL_REVOKED,
                                notice -> withPools(
                                        notice,
                                        notice.pools().stream().limit(61).toList()))),
                new Fault(
                        "capacity-in-32-bits",
                        "AMP-3.2.6-d1",
                        "It reports only the low 32 bits of its capacity.",
                        rewriting(
                                BIN_CAPACITY_REPLY,
                                reply -> new Message.Capacity(
                                        reply.source(),
                                        reply.destination(),
                                        ((Message.Capacity) reply).capacity() & 0xffff_ffffL))),
                new Fault(
                        "drops-empty-datagrams",
                        "AMP-3.4.1-d1",
                        "It drops a datagram without data.",
                        ignoring(message -> message instanceof Forwardable datagram
                                && datagram.is(DATAGRAM)
                                && datagram.payload().isEmpty())),
                new Fault(
                        "length-before-code",
                        "AMP-3.4.2-d1",
                        "It puts the length before the code.",
                        garbling(
                                message -> message.is(ACKNOWLEDGED_DATAGRAM),
                                bytes -> bytes.slice(0, 19)
                                        .concat(bytes.slice(21, 23))
                                        .concat(bytes.slice(19, 21))
                                        .concat(bytes.from(23)))),
                new Fault(
                        "little-endian-code",
                        "AMP-3.4.3-d1",
                        "It acknowledges with the bytes of the code swapped.",
                        garbling(message -> message.is(DATAGRAM_ACK), bytes -> reversed(bytes, 19, 21))),
                cutShort(POOL_ACCEPTED),
                cutShort(BIN_CAPACITY_REQUEST),
                cutShort(HELLO),
                cutShort(GOODBYE),
                cutShort(GOODBYE_ACK),
                cutShort(ROUTE_DISCOVERY),
                cutShort(ROUTE_REPLY));
    }

    private static Build forwardsOversized() {
        return hooked(() -> new Hooks() {
            @Override
            void receiving(Tamper device, Frame frame) {
                if (frame.data().length() > WireFormat.MAX_LENGTH) {
                    device.linksBut(frame.link()).forEach(link -> device.board.transmit(frame.withLink(link)));
                } else {
                    super.receiving(device, frame);
                }
            }
        });
    }

    private static Build padsWithOldBytes() {
        return hooked(() -> new Hooks() {
            @Override
            void transmitting(Tamper device, Frame frame) {
                int length = device.format
                        .read(frame.data())
                        .map(message -> device.format.encode(message).length())
                        .orElse(0);
                int last = frame.data().length() - 1;
                device.board.transmit(
                        length > last ? frame : frame.withData(frame.data().with(last, 0x5a)));
            }
        });
    }

    private static Build refusesPadding() {
        return hooked(() -> new Hooks() {
            @Override
            void receiving(Tamper device, Frame frame) {
                if (device.format
                        .read(frame.data())
                        .map(device.format::encode)
                        .filter(frame.data()::equals)
                        .isPresent()) {
                    super.receiving(device, frame);
                }
            }
        });
    }

    private static Build zeroFilling(int length) {
        return hooked(() -> new Hooks() {
            @Override
            void receiving(Tamper device, Frame frame) {
                super.receiving(device, frame.withData(WireFormat.padded(frame.data(), length)));
            }
        });
    }

    private static Fault cutShort(MessageType type) {
        return new Fault(
                "short-" + type.name().toLowerCase(Locale.ROOT).replace('_', '-'),
                "AMP-" + type.section() + "-d1",
                "Its " + type + " lacks the last byte.",
                garbling(message -> message.is(type), bytes -> bytes.slice(0, bytes.length() - 1)));
    }

    private static Bytes reversed(Bytes bytes, int from, int to) {
        Bytes changed = bytes;
        for (int i = from; i < to; i++) {
            changed = changed.with(i, bytes.at(from + to - 1 - i));
        }
        return changed;
    }
}
