package dev.meshcert.umesh.faults;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import dev.meshcert.protocol.Settings;
import dev.meshcert.umesh.stack.Design;
import dev.meshcert.umesh.stack.Ranking;
import dev.meshcert.umesh.stack.UmeshFirmware;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** The recipe for a device that differs from the reference in its design, configuration, claims or traffic. */
record Specimen(
        Design design, UnaryOperator<Fields> configuration, UnaryOperator<Claims> claims, Function<Tap.Wiring, Tap> tap)
        implements Function<Settings, Firmware> {

    /** Changes a packet in mode 0, 1 or 4, or drops it. */
    interface Rewrite extends BiFunction<Tap, Packet, Optional<Packet>> {}

    static Specimen designed(Design design) {
        return new Specimen(design, fields -> fields, claims -> claims, Tap::new);
    }

    static Specimen ranking(Ranking ranking) {
        return designed(new Design() {
            @Override
            public Ranking ranking() {
                return ranking;
            }
        });
    }

    static Specimen configured(UnaryOperator<Fields> change) {
        return new Specimen(new Design(), change, claims -> claims, Tap::new);
    }

    static Specimen tapped(Function<Tap.Wiring, Tap> tap) {
        return new Specimen(new Design(), fields -> fields, claims -> claims, tap);
    }

    Specimen of(Design replacement) {
        return new Specimen(replacement, configuration, claims, tap);
    }

    Specimen set(UnaryOperator<Fields> change) {
        return new Specimen(design, change, claims, tap);
    }

    Specimen claiming(UnaryOperator<Claims> change) {
        return new Specimen(design, configuration, change, tap);
    }

    static Specimen sendingFrames(BiFunction<Tap, Bytes, Optional<Bytes>> change) {
        return tapped(wiring -> new Tap(wiring) {
            @Override
            void sent(Bytes frame) {
                change.apply(this, frame).ifPresent(super::sent);
            }
        });
    }

    static Specimen receivingFrames(BiFunction<Tap, Bytes, Optional<Bytes>> change) {
        return tapped(wiring -> new Tap(wiring) {
            @Override
            void received(Bytes frame) {
                change.apply(this, frame).ifPresent(super::received);
            }
        });
    }

    static Specimen sending(Rewrite change) {
        return sendingFrames((tap, frame) -> rewritten(tap, frame, change));
    }

    static Specimen receiving(Rewrite change) {
        return receivingFrames((tap, frame) -> rewritten(tap, frame, change));
    }

    private static Optional<Bytes> rewritten(Tap tap, Bytes frame, Rewrite change) {
        return tap.packet(frame)
                .map(packet -> change.apply(tap, packet).flatMap(tap::encode))
                .orElse(Optional.of(frame));
    }

    static <M extends RoutingMessage> Rewrite each(Class<M> type, Function<M, RoutingMessage> change) {
        return (tap, packet) -> Optional.of(tap.message(packet, type)
                .map(message -> tap.carrying(packet, change.apply(message)))
                .orElse(packet));
    }

    static <M extends RoutingMessage> Rewrite dropping(Class<M> type, Predicate<M> which) {
        return (tap, packet) ->
                tap.message(packet, type).filter(which).isPresent() ? Optional.empty() : Optional.of(packet);
    }

    static Specimen acting(String name, UnaryOperator<Fields> change) {
        return tapped(wiring -> new Tap(wiring) {
            @Override
            void acted(String action, Fields fields) {
                super.acted(action, action.equals(name) ? change.apply(fields) : fields);
            }
        });
    }

    static Specimen reporting(String name, Function<Fields, Optional<Fields>> change) {
        return tapped(wiring -> new Tap(wiring) {
            @Override
            void reported(String event, Fields fields) {
                (event.equals(name) ? change.apply(fields) : Optional.of(fields))
                        .ifPresent(changed -> super.reported(event, changed));
            }
        });
    }

    @Override
    public Firmware apply(Settings settings) {
        // A specimen that claims a setting also follows it.
        Claims claimed = claims.apply(new UmeshFirmware(design, settings.fields()).claims());
        UmeshFirmware sound = new UmeshFirmware(design, claimed.settings());
        return new Firmware() {
            @Override
            public Set<String> actions() {
                return sound.actions();
            }

            @Override
            public Claims claims() {
                return claimed;
            }

            @Override
            public Stack boot(Platform platform, Fields given) {
                return new TappedStack(sound, platform, configuration.apply(given), tap);
            }
        };
    }
}
