package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Edits.carries;
import static dev.meshcert.mle.faults.Tamper.fault;

import dev.meshcert.device.Fields;
import dev.meshcert.device.ForwardingPlatform;
import dev.meshcert.device.ForwardingStack;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.OutgoingCounter;
import dev.meshcert.mle.stack.Parts;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.MleKey;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.protocol.Fault;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** Faults in what section 4 needs to last: the outgoing counter and the keys, across reboots and changes. */
final class StorageFaults {
    private static final String SAVED = "mle.saved-counter";

    private StorageFaults() {}

    static List<Fault> all() {
        return List.of(
                unsaved("advertisement", Command.ADVERTISEMENT),
                unsaved("update", Command.UPDATE),
                fault(
                        "last-counter-reads-as-erased",
                        "MLE-4-1",
                        "takes a stored counter of all ones for erased flash",
                        Replacements.counter(node -> {
                            Map<String, String> storage = node.platform().storage();
                            storage.values().removeIf(limit -> Long.parseLong(limit) >= FrameCounter.MAX);
                            return new OutgoingCounter(storage);
                        })),
                fault(
                        "requests-wrap-counter",
                        "MLE-4-1",
                        "does not check for the end of its counter before a Link Request",
                        Tamper.around(StorageFaults::wrappingRequests)),
                fault(
                        "new-pan-restarts-counter",
                        "MLE-4-1",
                        "restarts its counter when the PAN ID changes",
                        Tamper.around(StorageFaults::restartingOnNewPan)),
                fault(
                        "restores-wrong-key",
                        "MLE-4-2",
                        "gives the link layer the MLE key after a reboot",
                        Tamper.parts(new Parts() {
                            @Override
                            public MleKey linkLayerKey(Node node) {
                                boolean rebooted = !node.platform().storage().isEmpty();
                                return rebooted ? node.key() : super.linkLayerKey(node);
                            }
                        })));
    }

    /** Saves its counter with each message, but for one kind. */
    private static Fault unsaved(String name, Command command) {
        return fault(
                name + "-counter-unsaved",
                "MLE-4-1",
                "does not save the counter that an " + command.title() + " takes",
                Tamper.around((node, boot) -> boot.apply(new Renumbering(node, message -> !message.is(command)))));
    }

    private static Stack restartingOnNewPan(Node node, Function<Platform, Stack> boot) {
        return boot.apply(new Renumbering(node, Edits.ANY) {
            @Override
            public void report(String event, Fields fields) {
                if (fields.find(Names.ID).equals(Optional.of(Integer.toString(NetworkParameter.PAN_ID)))) {
                    next = 0;
                }
                super.report(event, fields);
            }
        });
    }

    /** Once the counter has run out, Link Requests go on from 0 and nothing else is sent. */
    private static Stack wrappingRequests(Node node, Function<Platform, Stack> boot) {
        Renumbering platform = new Renumbering(node, Edits.ANY) {
            @Override
            public void transmit(Frame frame) {
                boolean request = Datagram.open(frame, node.key())
                        .filter(carries(Command.LINK_REQUEST))
                        .isPresent();
                if (request || next < FrameCounter.MAX) {
                    super.transmit(frame);
                }
            }
        };
        return new ForwardingStack(boot.apply(platform)) {
            @Override
            public void act(Input.Action action) {
                if (action.name().equals(Names.SET_COUNTER)) {
                    platform.next = action.fields().number(Names.VALUE);
                } else {
                    super.act(action);
                }
            }
        };
    }

    /** Secures each message anew, with a counter of its own that it saves as it goes. */
    private static class Renumbering extends ForwardingPlatform {
        private final Node node;
        private final Predicate<Message> saved;
        long next;

        Renumbering(Node node, Predicate<Message> saved) {
            super(node.platform());
            this.node = node;
            this.saved = saved;
            next = Long.parseLong(node.platform().storage().getOrDefault(SAVED, "0"));
        }

        @Override
        public void transmit(Frame frame) {
            Datagram datagram = Datagram.open(frame, node.key()).orElseThrow();
            FrameCounter counter = new FrameCounter(next++ & FrameCounter.MAX);
            if (saved.test(datagram.message())) {
                storage().put(SAVED, Long.toString(next));
            }
            Message message = Edits.each(
                    datagram.message(),
                    node.network().numbering().frameCounter(counter).type(),
                    tlv -> tlv.value().isEmpty()
                            ? tlv
                            : node.network().numbering().frameCounter(counter));
            super.transmit(datagram.withHeader(node.network().header(counter))
                    .with(message)
                    .seal(node.key()));
        }
    }
}
