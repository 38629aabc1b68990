package dev.meshcert.mle.faults;

import dev.meshcert.device.Claims;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.stack.MleFirmware;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.Parts;
import dev.meshcert.mle.wire.MleKey;
import dev.meshcert.protocol.Fault;
import dev.meshcert.protocol.Settings;
import dev.meshcert.protocol.Variant;
import dev.meshcert.tamper.TamperedFirmware;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** A change to the reference node, made from outside it: by a tamper, by replacing a collaborator, or in its claims. */
public interface Modification {
    Firmware applyTo(MleFirmware reference);

    default Firmware firmware(Settings settings) {
        return applyTo(MleFirmware.reference(settings.fields()));
    }

    static Fault fault(String name, String requirement, String description, Modification change) {
        return new Fault(name, requirement, description, change::firmware);
    }

    static Variant lawful(String name, String description, Modification change) {
        return new Variant(name, description, change::firmware);
    }

    /** The same change, to a node that has other timers, values or capabilities. */
    default Modification declaring(UnaryOperator<Claims> change) {
        return reference -> applyTo(new MleFirmware(change.apply(reference.claims()), reference.parts()));
    }

    /** The same change, to a node that does not declare a capability. */
    default Modification hiding(String capability) {
        return declaring(declared -> declared.withCapability(capability, false));
    }

    default Modification withoutAction(String action) {
        return reference -> TamperedFirmware.of(applyTo(reference)).withoutAction(action);
    }

    static Modification claims(UnaryOperator<Claims> change) {
        return parts(new Parts()).declaring(change);
    }

    static Modification parts(Parts parts) {
        return reference -> new MleFirmware(reference.claims(), parts);
    }

    /** Each boot takes a fresh tamper, which may keep state. */
    static Modification tampering(Supplier<MleTamper> tamper) {
        return reference -> TamperedFirmware.of(reference)
                .booting((board, configuration) ->
                        tamper.get().around(Node.of(board, reference.claims(), configuration)));
    }

    /** Makes the frame for each outgoing message anew. */
    static Modification sealing(BiFunction<Datagram, MleKey, Frame> seal) {
        return tampering(() -> new MleTamper() {
            @Override
            protected void sending(Frame frame, Datagram datagram) {
                board().transmit(seal.apply(datagram, node().key()));
            }
        });
    }

    static Modification outgoing(Predicate<Datagram> which, UnaryOperator<Datagram> change) {
        return sealing((datagram, key) -> (which.test(datagram) ? change.apply(datagram) : datagram).seal(key));
    }

    static Modification outgoing(UnaryOperator<Datagram> change) {
        return outgoing(datagram -> true, change);
    }

    /** Passes each incoming frame through a function, which drops it by giving none. */
    static Modification receiving(BiFunction<Node, Frame, Optional<Frame>> filter) {
        return tampering(() -> new MleTamper() {
            @Override
            public void receive(Frame frame) {
                filter.apply(node(), frame).ifPresent(stack()::receive);
            }
        });
    }

    /** Changes authentic incoming messages before the reference sees them. */
    static Modification incoming(Predicate<Datagram> which, UnaryOperator<Datagram> change) {
        return receiving((node, frame) -> Datagram.open(frame, node.key())
                .filter(which)
                .map(datagram -> change.apply(datagram).seal(node.key()))
                .or(() -> Optional.of(frame)));
    }

    static Modification incoming(UnaryOperator<Datagram> change) {
        return incoming(datagram -> true, change);
    }

    static Modification ignoring(Predicate<Datagram> which) {
        return receiving((node, frame) ->
                Datagram.open(frame, node.key()).filter(which).isPresent() ? Optional.empty() : Optional.of(frame));
    }
}
