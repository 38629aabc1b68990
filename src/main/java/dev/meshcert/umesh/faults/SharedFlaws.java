package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.DeviceRecipe.each;
import static dev.meshcert.umesh.faults.DeviceRecipe.sending;
import static dev.meshcert.umesh.faults.DeviceRecipe.tampered;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.umesh.wire.Attribute;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.KeySlot;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.Tid;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** Ways of going wrong that the faults of several sections share. */
final class SharedFlaws {
    private SharedFlaws() {}

    static Bytes otherTag(Bytes frame) {
        return frame.flip(frame.length() - 1, 0x5a);
    }

    static DeviceRecipe changingMode(Mode mode, UnaryOperator<Bytes> change) {
        return DeviceRecipe.sendingFrames((tamper, frame) -> Optional.of(
                tamper.header(frame).filter(header -> header.mode() == mode).isPresent()
                        ? change.apply(frame)
                        : frame));
    }

    /** Starts a key's counter anew after each packet of some kind that it sends. */
    static DeviceRecipe rewinding(BiPredicate<Header, Bytes> after) {
        return tampered(() -> new KeyedTamper() {
            @Override
            protected void sent(Bytes frame) {
                super.sent(frame);
                header(frame)
                        .filter(header -> after.test(header, frame))
                        .map(header -> KeySlot.outgoing(header.dtid()))
                        .ifPresent(this::rewind);
            }
        });
    }

    static Packet withHeader(Packet packet, UnaryOperator<Header> change) {
        return new Packet(change.apply(packet.header()), packet.payload());
    }

    static final int EXTENSION = RoutingMessage.EXTENSION_BIT;

    static DeviceRecipe bytesOf(Class<? extends RoutingMessage> type, UnaryOperator<Bytes> change) {
        return sending((tamper, packet) -> Optional.of(
                tamper.message(packet, type).isPresent()
                        ? new Packet(packet.header(), change.apply(packet.payload()))
                        : packet));
    }

    static List<Attribute> dirty(List<Attribute> attributes, int bits) {
        return attributes.stream()
                .map(attribute -> attribute.withReserved(bits))
                .toList();
    }

    /** Overlooks the extension bit in one byte of the header. */
    static DeviceRecipe endingHeaderAt(Class<? extends RoutingMessage> type, int index) {
        return DeviceRecipe.receiving((tamper, packet) -> {
            Bytes payload = packet.payload();
            boolean reached = tamper.message(packet, type).isPresent() && payload.at(0) >= RoutingMessage.EXTENSION_BIT;
            return Optional.of(
                    reached
                            ? new Packet(
                                    packet.header(),
                                    payload.with(index, payload.at(index) & ~RoutingMessage.EXTENSION_BIT))
                            : packet);
        });
    }

    /** Sends only so many messages of a type for each value of a key. */
    static <M extends RoutingMessage> DeviceRecipe limiting(Class<M> type, Function<M, Object> key, int most) {
        return limiting((tamper, frame) -> tamper.message(frame, type).map(key), most);
    }

    static DeviceRecipe limiting(BiFunction<PacketTamper, Bytes, Optional<Object>> key, int most) {
        return DeviceRecipe.tampered(() -> new PacketTamper() {
            private final Map<Object, Integer> counts = new HashMap<>();

            @Override
            protected void sent(Bytes frame) {
                if (key.apply(this, frame)
                                .map(each -> counts.merge(each, 1, Integer::sum))
                                .orElse(0)
                        <= most) {
                    super.sent(frame);
                }
            }
        });
    }

    /** Sends each neighbour only so many messages of a type. */
    static DeviceRecipe limitingTo(Class<? extends RoutingMessage> type, int most) {
        return limiting(
                (tamper, frame) -> tamper.message(frame, type)
                        .flatMap(any -> tamper.header(frame))
                        .map(Header::dtid),
                most);
    }

    static final DeviceRecipe.Rewrite SHORT_THRESHOLDS = DeviceRecipe.each(
            Request.class,
            request -> request.with(request.constraints().stream()
                    .map(each -> new Constraint(each.type(), each.function(), each.value(), each.threshold() & 0xffff))
                    .toList()));

    static Fields low16(Fields fields, String name) {
        return fields.with(name, fields.number(name) & 0xffff);
    }

    static DeviceRecipe shortDestination(Class<? extends RoutingMessage> type) {
        return DeviceRecipe.sending((tamper, packet) -> Optional.of(tamper.message(packet, type)
                .map(any -> packet.header().dtid())
                .map(dtid -> tamper.readdressed(packet, new Tid(dtid.value() & 0xffff)))
                .orElse(packet)));
    }

    /** Mixes a message that came in into those of its type that it causes. */
    static <M extends RoutingMessage> DeviceRecipe echoing(Class<M> type, BiFunction<M, M, M> mix) {
        return DeviceRecipe.tampered(() -> new PacketTamper() {
            private Optional<M> cause = Optional.empty();

            @Override
            protected void received(Bytes frame) {
                cause = message(frame, type);
                super.received(frame);
                cause = Optional.empty();
            }

            @Override
            protected void sent(Bytes frame) {
                super.sent(cause.flatMap(in -> packet(frame)
                                .flatMap(packet -> DeviceRecipe.each(type, out -> mix.apply(in, out))
                                        .apply(this, packet)))
                        .flatMap(this::encode)
                        .orElse(frame));
            }
        });
    }
}
