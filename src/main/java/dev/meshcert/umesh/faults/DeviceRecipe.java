package dev.meshcert.umesh.faults;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.protocol.Settings;
import dev.meshcert.tamper.TamperedFirmware;
import dev.meshcert.umesh.stack.Parts;
import dev.meshcert.umesh.stack.Ranking;
import dev.meshcert.umesh.stack.UmeshFirmware;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** The recipe for a device that differs from the reference in its parts, configuration, claims or traffic. */
record DeviceRecipe(
        Parts parts, UnaryOperator<Fields> configuration, UnaryOperator<Claims> claims, Supplier<PacketTamper> tamper)
        implements Function<Settings, Firmware> {

    /** Changes a packet in mode 0, 1 or 4, or drops it. */
    interface Rewrite extends BiFunction<PacketTamper, Packet, Optional<Packet>> {}

    static DeviceRecipe designed(Parts parts) {
        return new DeviceRecipe(parts, fields -> fields, claims -> claims, PacketTamper::new);
    }

    static DeviceRecipe ranking(Ranking ranking) {
        return designed(new Parts() {
            @Override
            public Ranking ranking() {
                return ranking;
            }
        });
    }

    static DeviceRecipe configured(UnaryOperator<Fields> change) {
        return new DeviceRecipe(new Parts(), change, claims -> claims, PacketTamper::new);
    }

    static DeviceRecipe tampered(Supplier<PacketTamper> tamper) {
        return new DeviceRecipe(new Parts(), fields -> fields, claims -> claims, tamper);
    }

    DeviceRecipe of(Parts replacement) {
        return new DeviceRecipe(replacement, configuration, claims, tamper);
    }

    DeviceRecipe set(UnaryOperator<Fields> change) {
        return new DeviceRecipe(parts, change, claims, tamper);
    }

    DeviceRecipe claiming(UnaryOperator<Claims> change) {
        return new DeviceRecipe(parts, configuration, change, tamper);
    }

    static DeviceRecipe sendingFrames(BiFunction<PacketTamper, Bytes, Optional<Bytes>> change) {
        return tampered(() -> new PacketTamper() {
            @Override
            protected void sent(Bytes frame) {
                change.apply(this, frame).ifPresent(super::sent);
            }
        });
    }

    static DeviceRecipe receivingFrames(BiFunction<PacketTamper, Bytes, Optional<Bytes>> change) {
        return tampered(() -> new PacketTamper() {
            @Override
            protected void received(Bytes frame) {
                change.apply(this, frame).ifPresent(super::received);
            }
        });
    }

    static DeviceRecipe sending(Rewrite change) {
        return sendingFrames((tamper, frame) -> rewritten(tamper, frame, change));
    }

    static DeviceRecipe receiving(Rewrite change) {
        return receivingFrames((tamper, frame) -> rewritten(tamper, frame, change));
    }

    private static Optional<Bytes> rewritten(PacketTamper tamper, Bytes frame, Rewrite change) {
        return tamper.packet(frame)
                .map(packet -> change.apply(tamper, packet).flatMap(tamper::encode))
                .orElse(Optional.of(frame));
    }

    static <M extends RoutingMessage> Rewrite each(Class<M> type, Function<M, RoutingMessage> change) {
        return (tamper, packet) -> Optional.of(tamper.message(packet, type)
                .map(message -> tamper.carrying(packet, change.apply(message)))
                .orElse(packet));
    }

    static <M extends RoutingMessage> Rewrite dropping(Class<M> type, Predicate<M> which) {
        return (tamper, packet) ->
                tamper.message(packet, type).filter(which).isPresent() ? Optional.empty() : Optional.of(packet);
    }

    static DeviceRecipe acting(String name, UnaryOperator<Fields> change) {
        return tampered(() -> new PacketTamper() {
            @Override
            protected void acted(String action, Fields fields) {
                super.acted(action, action.equals(name) ? change.apply(fields) : fields);
            }
        });
    }

    static DeviceRecipe reporting(String name, Function<Fields, Optional<Fields>> change) {
        return tampered(() -> new PacketTamper() {
            @Override
            protected void reported(String event, Fields fields) {
                (event.equals(name) ? change.apply(fields) : Optional.of(fields))
                        .ifPresent(changed -> super.reported(event, changed));
            }
        });
    }

    @Override
    public Firmware apply(Settings settings) {
        // A device that claims a setting also follows it.
        Claims claimed = claims.apply(new UmeshFirmware(parts, settings.fields()).claims());
        UmeshFirmware sound = new UmeshFirmware(parts, claimed.settings());
        return new TamperedFirmware(
                sound.actions(),
                claimed,
                (board, given) -> tamper.get().around(sound, board, configuration.apply(given)));
    }
}
