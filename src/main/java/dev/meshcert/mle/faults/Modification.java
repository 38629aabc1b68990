package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.MessageEdits.unverified;

import dev.meshcert.device.Claims;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Stack;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.stack.MleFirmware;
import dev.meshcert.mle.stack.MleStack;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.Parts;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.protocol.Settings;
import dev.meshcert.tamper.TamperedFirmware;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** How a node differs from the reference in what it declares, and in the frames that pass. It has one tamper at most. */
public class Modification {
    private Function<Claims, Claims> declared = claims -> claims;
    private Function<TamperedFirmware, TamperedFirmware> greeting = firmware -> firmware;
    private Function<Node, Stack> boot = node -> new MleStack(node, parts());

    Parts parts() {
        return new Parts();
    }

    final Firmware firmware(Settings settings) {
        MleFirmware reference = MleFirmware.reference(settings.fields());
        Claims claims = declared.apply(reference.claims());
        return greeting.apply(new TamperedFirmware(
                reference.actions(),
                claims,
                (board, configuration) -> boot.apply(Node.of(board, claims, configuration))));
    }

    /** The node has other timers, values or capabilities, and says so. */
    public Modification declaring(UnaryOperator<Claims> change) {
        declared = declared.andThen(change);
        return this;
    }

    public Modification timer(String name, long millis) {
        return declaring(claims -> claims.withTimer(name, millis));
    }

    public Modification value(String name, Object value) {
        return declaring(claims -> claims.withValue(name, value));
    }

    public Modification hiding(String capability) {
        return declaring(claims -> claims.withCapability(capability, false));
    }

    /** Changes what the node says of itself, and not what it does. */
    Modification claiming(UnaryOperator<Claims> change) {
        greeting = greeting.andThen(firmware -> firmware.claiming(change));
        return this;
    }

    public Modification withoutAction(String action) {
        greeting = greeting.andThen(firmware -> firmware.withoutAction(action));
        return this;
    }

    /** Each boot takes a fresh tamper, which may keep state. */
    public Modification tampering(Supplier<MleTamper> tamper) {
        boot = node -> tamper.get().around(node);
        return this;
    }

    private Modification intercepting(Predicate<Datagram> which, BiConsumer<MleTamper, Datagram> instead) {
        return tampering(() -> new MleTamper() {
            @Override
            protected void sending(Frame frame, Datagram datagram) {
                if (which.test(datagram)) {
                    instead.accept(this, datagram);
                } else {
                    super.sending(frame, datagram);
                }
            }
        });
    }

    /** Makes the frame for some outgoing messages anew. */
    Modification sealing(Predicate<Datagram> which, BiFunction<Datagram, AesCcmKey, Frame> seal) {
        return intercepting(
                which,
                (device, datagram) -> device.board()
                        .transmit(seal.apply(datagram, device.node().key())));
    }

    public Modification withholding(Predicate<Datagram> which) {
        return intercepting(which, (device, datagram) -> {});
    }

    public Modification outgoing(Predicate<Datagram> which, UnaryOperator<Datagram> change) {
        return intercepting(which, (device, datagram) -> device.emit(change.apply(datagram)));
    }

    Modification outgoing(UnaryOperator<Datagram> change) {
        return outgoing(datagram -> true, change);
    }

    /** Passes each incoming frame through a function, which drops it by giving none. */
    Modification receiving(BiFunction<Node, Frame, Optional<Frame>> filter) {
        return tampering(() -> new MleTamper() {
            @Override
            public void receive(Frame frame) {
                filter.apply(node(), frame).ifPresent(stack()::receive);
            }
        });
    }

    /** Changes authentic incoming messages before the reference sees them. */
    Modification incoming(Predicate<Datagram> which, UnaryOperator<Datagram> change) {
        return receiving((node, frame) -> Datagram.open(frame, node.key())
                .filter(which)
                .map(datagram -> change.apply(datagram).seal(node.key()))
                .or(() -> Optional.of(frame)));
    }

    Modification incoming(UnaryOperator<Datagram> change) {
        return incoming(datagram -> true, change);
    }

    public Modification ignoring(Predicate<Datagram> which) {
        return receiving((node, frame) ->
                Datagram.open(frame, node.key()).filter(which).isPresent() ? Optional.empty() : Optional.of(frame));
    }

    Modification anyMicIn(Predicate<Datagram> which) {
        return receiving((node, frame) -> unverified(frame, node.key())
                .filter(which)
                .map(datagram -> datagram.seal(node.key()))
                .or(() -> Optional.of(frame)));
    }

    /** Changes each message that has passed section 8. */
    public Modification admitting(BiFunction<MleTamper, Datagram, Datagram> change) {
        return tampering(() -> new MleTamper() {
            @Override
            protected Datagram admitted(Datagram datagram) {
                return change.apply(this, datagram);
            }
        });
    }

    /** Gives the messages with one flaw an effect, though they are discarded. */
    Modification onDiscard(Flaw flaw, BiConsumer<MleTamper, Datagram> effect) {
        return tampering(() -> new MleTamper() {
            @Override
            void discarded(Frame frame) {
                flaw.in(frame, this).ifPresent(datagram -> effect.accept(this, datagram));
            }
        });
    }
}
