package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Edits.counterOf;
import static dev.meshcert.mle.faults.Edits.each;
import static dev.meshcert.mle.faults.Edits.is;
import static dev.meshcert.mle.faults.Edits.withCounter;
import static dev.meshcert.mle.faults.Modification.fault;
import static dev.meshcert.mle.faults.Modification.outgoing;
import static dev.meshcert.mle.faults.Modification.parts;
import static dev.meshcert.mle.faults.Modification.sealing;
import static dev.meshcert.mle.faults.Modification.tampering;
import static dev.meshcert.mle.faults.Replacements.counter;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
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
import dev.meshcert.mle.wire.Tlv;
import dev.meshcert.protocol.Fault;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Section 4: the outgoing frame counter, the keys and the two formats. */
final class SecurityFormatFaults {
    private SecurityFormatFaults() {}

    static List<Fault> all() {
        return List.of(
                fault(
                        "counter-restarts",
                        "MLE-4-1",
                        "reuses frame counters after a restart",
                        counter(storage -> new OutgoingCounter(new HashMap<>()))),
                fault(
                        "counter-saved-once",
                        "MLE-4-1",
                        "writes its counter to storage only the first time",
                        renumbering(counting -> counting.next == 1)),
                fault(
                        "counter-saved-too-seldom",
                        "MLE-4-1",
                        "saves its counter every 100 messages, and skips only 64 after a restart",
                        renumbering(counting -> counting.next % 100 == 1)),
                fault(
                        "advertisement-counter-unsaved",
                        "MLE-4-1",
                        "does not save the counter that an Advertisement takes",
                        tampering(() ->
                                new Renumbering(0, counting -> counting.command != Command.ADVERTISEMENT.code()))),
                fault(
                        "update-counter-unsaved",
                        "MLE-4-1",
                        "does not save the counter that an Update takes",
                        tampering(() -> new Renumbering(0, counting -> counting.command != Command.UPDATE.code()))),
                fault(
                        "counter-wraps",
                        "MLE-4-1",
                        "goes on from 0 when its counter runs out",
                        counter(WrappingCounter::new)),
                fault(
                        "last-counter-reads-as-erased",
                        "MLE-4-1",
                        "takes a stored counter of all ones for erased flash",
                        counter(SecurityFormatFaults::erasingLastCounter)),
                fault(
                        "requests-wrap-counter",
                        "MLE-4-1",
                        "does not check for the end of its counter before a Link Request",
                        tampering(WrappingRequests::new)),
                fault(
                        "new-pan-restarts-counter",
                        "MLE-4-1",
                        "restarts its counter when the PAN ID changes",
                        tampering(RestartingOnNewPan::new)),
                fault(
                        "counter-has-16-bits",
                        "MLE-4-1",
                        "keeps 16 bits of its counter",
                        outgoing(datagram -> withCounter(datagram, counterOf(datagram) & 0xffff))),
                fault(
                        "counter-per-neighbour",
                        "MLE-4-1",
                        "counts for each destination separately",
                        tampering(CountingPerDestination::new)),
                fault(
                        "reject-keeps-counter",
                        "MLE-4-1",
                        "does not move its counter for the Link Reject that stray data draws",
                        tampering(NotCountingBareRejects::new)),
                fault(
                        "shares-key-with-link-layer",
                        "MLE-4-2",
                        "secures link-layer frames with its MLE key",
                        sharingKey(node -> true)),
                fault(
                        "restores-wrong-key",
                        "MLE-4-2",
                        "gives the link layer the MLE key after a reboot",
                        sharingKey(node -> !node.platform().storage().isEmpty())),
                fault(
                        "wrong-suite",
                        "MLE-4-d1",
                        "marks its Advertisements with security suite 1",
                        sealing((datagram, key) -> is(Command.ADVERTISEMENT).test(datagram)
                                ? datagram.seal(key)
                                        .withData(datagram.seal(key).data().with(0, 1))
                                : datagram.seal(key))));
    }

    private static Modification renumbering(Predicate<Renumbering> saves) {
        return tampering(() -> new Renumbering(64, saves));
    }

    private static OutgoingCounter erasingLastCounter(Map<String, String> storage) {
        storage.values().removeIf(limit -> Long.parseLong(limit) >= FrameCounter.MAX);
        return new OutgoingCounter(storage);
    }

    private static Modification sharingKey(Predicate<Node> when) {
        return parts(new Parts() {
            @Override
            public MleKey linkLayerKey(Node node) {
                return when.test(node) ? node.key() : super.linkLayerKey(node);
            }
        });
    }

    private static final class WrappingCounter extends OutgoingCounter {
        private long afterWrap;

        WrappingCounter(Map<String, String> storage) {
            super(storage);
        }

        @Override
        public Optional<FrameCounter> take() {
            return super.take().or(() -> Optional.of(new FrameCounter(afterWrap++)));
        }
    }

    /** Secures each message anew with a counter of its own, which it saves with a margin after some of them. */
    private static class Renumbering extends MleTamper {
        private static final String SAVED = "mle.saved-counter";

        private final int margin;
        private final Predicate<Renumbering> saves;
        long next;
        int command;

        Renumbering(int margin, Predicate<Renumbering> saves) {
            this.margin = margin;
            this.saves = saves;
        }

        @Override
        public void start() {
            next = Long.parseLong(board().storage().getOrDefault(SAVED, "0"));
            super.start();
        }

        @Override
        public void act(Input.Action action) {
            if (action.name().equals(Names.SET_COUNTER)) {
                next = Math.max(next, action.fields().number(Names.VALUE));
                board().storage().put(SAVED, Long.toString(next + margin));
            } else {
                super.act(action);
            }
        }

        boolean maySend(Datagram datagram) {
            return next < FrameCounter.MAX;
        }

        @Override
        protected void sending(Frame frame, Datagram datagram) {
            if (!maySend(datagram)) {
                return;
            }
            FrameCounter counter = new FrameCounter(next++ & FrameCounter.MAX);
            command = datagram.message().command();
            if (saves.test(this)) {
                board().storage().put(SAVED, Long.toString(next + margin));
            }
            Tlv stated = node().network().numbering().frameCounter(counter);
            emit(each(stated.type(), tlv -> tlv.value().isEmpty() ? tlv : stated)
                    .apply(withCounter(datagram, counter.value())));
        }
    }

    private static final class WrappingRequests extends Renumbering {
        WrappingRequests() {
            super(0, counting -> true);
        }

        @Override
        boolean maySend(Datagram datagram) {
            return super.maySend(datagram) || datagram.message().is(Command.LINK_REQUEST);
        }
    }

    private static final class RestartingOnNewPan extends Renumbering {
        RestartingOnNewPan() {
            super(0, counting -> true);
        }

        @Override
        protected void report(String event, Fields fields) {
            next = fields.number(Names.ID, -1) == NetworkParameter.PAN_ID ? 0 : next;
            super.report(event, fields);
        }
    }

    private static final class CountingPerDestination extends MleTamper {
        private final Map<Ipv6Address, Long> counters = new HashMap<>();

        @Override
        protected void sending(Frame frame, Datagram datagram) {
            emit(withCounter(datagram, counters.merge(datagram.destination(), 1L, Long::sum)));
        }
    }

    private static final class NotCountingBareRejects extends MleTamper {
        private long skipped;

        @Override
        protected void sending(Frame frame, Datagram datagram) {
            emit(withCounter(datagram, counterOf(datagram) - skipped));
            skipped += datagram.message().equals(Message.of(Command.LINK_REJECT)) ? 1 : 0;
        }
    }
}
