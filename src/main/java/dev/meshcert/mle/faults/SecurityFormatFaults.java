package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.MessageEdits.counterOf;
import static dev.meshcert.mle.faults.MessageEdits.each;
import static dev.meshcert.mle.faults.MessageEdits.is;
import static dev.meshcert.mle.faults.MessageEdits.withCounter;

import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Input;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.stack.OutgoingCounter;
import dev.meshcert.mle.wire.AesCcmKey;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.mle.wire.Tlv;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Section 4: the outgoing frame counter, the keys and the two formats. */
final class SecurityFormatFaults {

    private SecurityFormatFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("MLE-4-1");
        faults.add("counter-restarts", "reuses frame counters after a restart")
                .counter(storage -> new OutgoingCounter(new HashMap<>()));
        faults.add("counter-saved-once", "writes its counter to storage only the first time")
                .tampering(() -> new Renumbering(64, counting -> counting.next == 1));
        faults.add(
                        "counter-saved-too-seldom",
                        "saves its counter every 100 messages, and skips only 64 after a restart")
                .tampering(() -> new Renumbering(64, counting -> counting.next % 100 == 1));
        faults.add("advertisement-counter-unsaved", "does not save the counter that an Advertisement takes")
                .tampering(() -> new Renumbering(0, counting -> counting.command != Command.ADVERTISEMENT.code()));
        faults.add("update-counter-unsaved", "does not save the counter that an Update takes")
                .tampering(() -> new Renumbering(0, counting -> counting.command != Command.UPDATE.code()));
        faults.add("counter-wraps", "goes on from 0 when its counter runs out").counter(WrappingCounter::new);
        faults.add("last-counter-reads-as-erased", "takes a stored counter of all ones for erased flash")
                .counter(SecurityFormatFaults::erasingLastCounter);
        faults.add("requests-wrap-counter", "does not check for the end of its counter before a Link Request")
                .tampering(WrappingRequests::new);
        faults.add("new-pan-restarts-counter", "restarts its counter when the PAN ID changes")
                .tampering(RestartingOnNewPan::new);
        faults.add("counter-has-16-bits", "keeps 16 bits of its counter")
                .outgoing(datagram -> withCounter(datagram, counterOf(datagram) & 0xffff));
        faults.add("counter-per-neighbour", "counts for each destination separately")
                .tampering(CountingPerDestination::new);
        faults.add("reject-keeps-counter", "does not move its counter for the Link Reject that stray data draws")
                .tampering(NotCountingBareRejects::new);

        faults.breaking("MLE-4-2");
        faults.add("shares-key-with-link-layer", "secures link-layer frames with its MLE key")
                .sharingKey(node -> true);
        faults.add("restores-wrong-key", "gives the link layer the MLE key after a reboot")
                .sharingKey(node -> !node.platform().storage().isEmpty());

        faults.breaking("MLE-4-d1");
        faults.add("wrong-suite", "marks its Advertisements with security suite 1")
                .sealing(is(Command.ADVERTISEMENT), SecurityFormatFaults::withSuiteOne);
    }

    private static Frame withSuiteOne(Datagram datagram, AesCcmKey key) {
        Frame frame = datagram.seal(key);
        return frame.withData(frame.data().with(0, 1));
    }

    private static OutgoingCounter erasingLastCounter(Map<String, String> storage) {
        storage.values().removeIf(limit -> Long.parseLong(limit) >= FrameCounter.MAX);
        return new OutgoingCounter(storage);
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
