package dev.meshcert.mle.faults;

import dev.meshcert.device.Claims;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Firmware;
import dev.meshcert.device.ForwardingPlatform;
import dev.meshcert.device.ForwardingStack;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.stack.Chance;
import dev.meshcert.mle.stack.Inbox;
import dev.meshcert.mle.stack.MleFirmware;
import dev.meshcert.mle.stack.Neighbours;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.Parts;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.MleKey;
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Fault;
import dev.meshcert.protocol.Settings;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** A change to the reference node, made from outside it: by a wrapper, or by replacing one collaborator. */
interface Tamper {
    Firmware applyTo(MleFirmware reference);

    default Firmware firmware(Settings settings) {
        return applyTo(MleFirmware.reference(settings.fields()));
    }

    static Fault fault(String name, String requirement, String description, Tamper tamper) {
        return new Fault(name, requirement, description, tamper::firmware);
    }

    /** The same change, to a node that has other timers, values or capabilities. */
    default Tamper declaring(UnaryOperator<Claims> change) {
        return reference -> applyTo(new MleFirmware(change.apply(reference.claims()), reference.parts()));
    }

    /** The same change, to a node that does not declare a capability. */
    default Tamper hiding(String capability) {
        return declaring(declared -> declared.withCapability(capability, false));
    }

    static Tamper claims(UnaryOperator<Claims> change) {
        return parts(new Parts()).declaring(change);
    }

    static Tamper parts(Parts parts) {
        return reference -> new MleFirmware(reference.claims(), parts);
    }

    static Tamper chance(Function<Node, Chance> chance) {
        return parts(new Parts() {
            @Override
            public Chance chance(Node node) {
                return chance.apply(node);
            }
        });
    }

    static Tamper inbox(BiFunction<Node, Neighbours, Inbox> inbox) {
        return parts(new Parts() {
            @Override
            public Inbox inbox(Node node, Neighbours neighbours) {
                return inbox.apply(node, neighbours);
            }
        });
    }

    /** Builds a stack around the reference, which the last argument boots on a platform. */
    interface Wrapper {
        Stack wrap(Node node, Function<Platform, Stack> boot);
    }

    static Tamper around(Wrapper wrapper) {
        return reference -> new Firmware() {
            @Override
            public Set<String> actions() {
                return reference.actions();
            }

            @Override
            public Claims claims() {
                return reference.claims();
            }

            @Override
            public Stack boot(Platform platform, Fields configuration) {
                return wrapper.wrap(
                        Node.of(platform, claims(), configuration), board -> reference.boot(board, configuration));
            }
        };
    }

    /** Makes the frame for each outgoing message anew. Each boot takes a fresh function, which may keep state. */
    static Tamper sealing(Supplier<BiFunction<Datagram, MleKey, Frame>> sealer) {
        return around((node, boot) -> {
            BiFunction<Datagram, MleKey, Frame> seal = sealer.get();
            return boot.apply(new ForwardingPlatform(node.platform()) {
                @Override
                public void transmit(Frame frame) {
                    super.transmit(seal.apply(Datagram.open(frame, node.key()).orElseThrow(), node.key()));
                }
            });
        });
    }

    static Tamper outgoing(Predicate<Message> which, UnaryOperator<Datagram> change) {
        return sealing(() ->
                (datagram, key) -> (which.test(datagram.message()) ? change.apply(datagram) : datagram).seal(key));
    }

    static Tamper outgoingMessage(Predicate<Message> which, UnaryOperator<Message> change) {
        return outgoing(which, datagram -> datagram.with(change.apply(datagram.message())));
    }

    static Tamper outgoingTlv(int type, UnaryOperator<Tlv> change) {
        return outgoingMessage(message -> true, message -> Edits.each(message, type, change));
    }

    /** Passes each incoming frame through a function, which drops it by giving none. */
    static Tamper receiving(BiFunction<Node, Frame, Optional<Frame>> filter) {
        return around((node, boot) -> new ForwardingStack(boot.apply(node.platform())) {
            @Override
            public void receive(Frame frame) {
                filter.apply(node, frame).ifPresent(super::receive);
            }
        });
    }

    /** Changes authentic incoming messages before the reference sees them. */
    static Tamper incoming(Predicate<Datagram> which, UnaryOperator<Datagram> change) {
        return receiving((node, frame) -> Datagram.open(frame, node.key())
                .filter(which)
                .map(datagram -> change.apply(datagram).seal(node.key()))
                .or(() -> Optional.of(frame)));
    }

    static Tamper incomingMessage(UnaryOperator<Message> change) {
        return incoming(datagram -> true, datagram -> datagram.with(change.apply(datagram.message())));
    }

    static Tamper ignoring(Predicate<Datagram> which) {
        return receiving((node, frame) ->
                Datagram.open(frame, node.key()).filter(which).isPresent() ? Optional.empty() : Optional.of(frame));
    }
}
