package dev.meshcert.umesh.faults;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.stack.Parts;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.Tid;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The common shapes of a fault in what a device takes, sends, is told or reports. */
final class Tampers {
    private Tampers() {}

    static DeviceRecipe tampered(Supplier<UmeshTamper> tamper) {
        return new DeviceRecipe(new Parts(), fields -> fields, firmware -> firmware, tamper);
    }

    static DeviceRecipe configured(UnaryOperator<Fields> change) {
        return DeviceRecipe.SOUND.configured(change);
    }

    static DeviceRecipe receiving(Predicate<TamperedPacket> which, UnaryOperator<TamperedPacket> change) {
        return tampered(() -> new UmeshTamper() {
            @Override
            protected void received(TamperedPacket packet) {
                super.received(which.test(packet) ? change.apply(packet) : packet);
            }
        });
    }

    static <M extends RoutingMessage> DeviceRecipe receiving(Class<M> type, UnaryOperator<M> change) {
        return receiving(TamperedPacket::isRouting, packet -> packet.changing(type, change));
    }

    /** For frames that have no sound header too. */
    static DeviceRecipe receivingBytes(UnaryOperator<Bytes> change) {
        return tampered(() -> new UmeshTamper() {
            @Override
            public void receive(Frame frame) {
                super.receive(new Frame(0, change.apply(frame.data())));
            }
        });
    }

    static DeviceRecipe beforeReceiving(BiConsumer<UmeshTamper, TamperedPacket> effect) {
        return tampered(() -> new UmeshTamper() {
            @Override
            protected void received(TamperedPacket packet) {
                effect.accept(this, packet);
                super.received(packet);
            }
        });
    }

    static DeviceRecipe ignoring(Predicate<TamperedPacket> which) {
        return tampered(() -> new UmeshTamper() {
            @Override
            protected void received(TamperedPacket packet) {
                if (!which.test(packet)) {
                    super.received(packet);
                }
            }
        });
    }

    static <M extends RoutingMessage> DeviceRecipe ignoring(Class<M> type, Predicate<M> which) {
        return ignoring(packet -> packet.carries(type, which));
    }

    static DeviceRecipe sending(Predicate<TamperedPacket> which, UnaryOperator<TamperedPacket> change) {
        return tampered(() -> new UmeshTamper() {
            @Override
            protected void sent(TamperedPacket packet) {
                super.sent(which.test(packet) ? change.apply(packet) : packet);
            }
        });
    }

    static <M extends RoutingMessage> DeviceRecipe sending(Class<M> type, UnaryOperator<M> change) {
        return sending(TamperedPacket::isRouting, packet -> packet.changing(type, change));
    }

    static DeviceRecipe sendingBytes(Class<? extends RoutingMessage> type, UnaryOperator<Bytes> change) {
        return sending(packet -> packet.carries(type), packet -> packet.withData(change.apply(packet.data())));
    }

    static DeviceRecipe sendingTo(Class<? extends RoutingMessage> type, Function<Tid, @Nullable Tid> change) {
        return sending(packet -> packet.carries(type), packet -> packet.to(change.apply(packet.dtid())));
    }

    /** So many messages of a type for each value of the key. */
    static DeviceRecipe sendingAtMost(
            int most, Class<? extends RoutingMessage> type, Function<TamperedPacket, @Nullable Object> key) {
        return tampered(() -> new UmeshTamper() {
            private final Map<@Nullable Object, Integer> counts = new HashMap<>();

            @Override
            protected void sent(TamperedPacket packet) {
                if (!packet.carries(type) || counts.merge(key.apply(packet), 1, Integer::sum) <= most) {
                    super.sent(packet);
                }
            }
        });
    }

    /** Starts a key's counter anew after some of the packets that it sends. */
    static DeviceRecipe rewindingAfter(Predicate<TamperedPacket> which) {
        return tampered(() -> new UmeshTamper() {
            @Override
            protected void sent(TamperedPacket packet) {
                super.sent(packet);
                if (which.test(packet)) {
                    rewind(packet.outgoingSlot());
                }
            }
        });
    }

    /** Mixes a message that came in into those of its type that it causes. */
    static <M extends RoutingMessage> DeviceRecipe echoing(Class<M> type, BinaryOperator<M> mix) {
        return tampered(() -> new UmeshTamper() {
            private Optional<M> cause = Optional.empty();

            @Override
            protected void received(TamperedPacket packet) {
                cause = packet.message(type);
                super.received(packet);
                cause = Optional.empty();
            }

            @Override
            protected void sent(TamperedPacket packet) {
                super.sent(cause.map(in -> packet.changing(type, out -> mix.apply(in, out)))
                        .orElse(packet));
            }
        });
    }

    /** Overlooks the extension bit in one byte of a header. */
    static DeviceRecipe endingHeaderAt(Class<? extends RoutingMessage> type, int index) {
        return receiving(
                packet -> packet.carries(type) && packet.data().at(0) >= 0x80,
                packet ->
                        packet.withData(packet.data().with(index, packet.data().at(index) & 0x7f)));
    }

    static DeviceRecipe acting(String name, UnaryOperator<Fields> change) {
        return tampered(() -> new UmeshTamper() {
            @Override
            protected void acted(String action, Fields fields) {
                super.acted(action, action.equals(name) ? change.apply(fields) : fields);
            }
        });
    }

    static DeviceRecipe afterActing(String name, BiConsumer<UmeshTamper, Fields> effect) {
        return tampered(() -> new UmeshTamper() {
            @Override
            protected void acted(String action, Fields fields) {
                super.acted(action, fields);
                if (action.equals(name)) {
                    effect.accept(this, fields);
                }
            }
        });
    }

    static DeviceRecipe reporting(String name, UnaryOperator<Fields> change) {
        return tampered(() -> new UmeshTamper() {
            @Override
            protected void reported(String event, Fields fields) {
                super.reported(event, event.equals(name) ? change.apply(fields) : fields);
            }
        });
    }

    static DeviceRecipe onNewTid(Consumer<UmeshTamper> effect) {
        return tampered(() -> new UmeshTamper() {
            @Override
            protected void reported(String event, Fields fields) {
                if (event.equals(Events.TID)) {
                    effect.accept(this);
                }
                super.reported(event, fields);
            }
        });
    }

    static UnaryOperator<Fields> masking(String name, long mask) {
        return fields -> fields.with(name, fields.number(name) & mask);
    }
}
