package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.MleVariants.lawful;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Envelope;
import dev.meshcert.device.Fields;
import dev.meshcert.device.ForwardingPlatform;
import dev.meshcert.device.ForwardingStack;
import dev.meshcert.device.Frame;
import dev.meshcert.device.Platform;
import dev.meshcert.device.Stack;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.contract.Names;
import dev.meshcert.mle.stack.Inbox;
import dev.meshcert.mle.stack.MleStack;
import dev.meshcert.mle.stack.Neighbours;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.OutgoingCounter;
import dev.meshcert.mle.stack.Parts;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.Message;
import dev.meshcert.mle.wire.NetworkParameter;
import dev.meshcert.protocol.Variant;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;

/** Nodes with a policy of their own where the draft has none, which could be taken for a breach of a MUST. */
final class PolicyVariants {
    private static final List<Long> WELCOME_DELAYS = List.of(2500L, 4500L, 8500L);
    private static final int LONGEST_PAYLOAD = 16;

    private PolicyVariants() {}

    static Stream<Variant> all() {
        return Stream.of(
                lawful(
                        "hears-any-frame",
                        "lets its link layer take any frame from a neighbour for a sign of life",
                        Tamper.around((node, boot) -> hearingAnyFrame(node))),
                lawful(
                        "welcoming",
                        "unicasts its Beacon Payload to a new neighbour three times, unasked",
                        Tamper.around((node, boot) -> new Welcoming(node).boot())),
                lawful(
                        "checks-counter-tlv",
                        "ignores a message whose MLE Frame Counter TLV is below its own counter",
                        Tamper.inbox((node, table) -> new Inbox(node, table) {
                            @Override
                            protected boolean isFresh(Datagram datagram) {
                                return super.isFresh(datagram) && !hasLaggingCounter(datagram, node);
                            }
                        })),
                lawful(
                        "reads-back",
                        "keeps its Beacon Payload if the new one is too long, and reports the one that it has",
                        Tamper.around(PolicyVariants::readingBack)));
    }

    private static Stack hearingAnyFrame(Node node) {
        NotingParts parts = new NotingParts();
        return new ForwardingStack(new MleStack(node, parts)) {
            @Override
            public void receive(Frame frame) {
                super.receive(frame);
                Optional.ofNullable(frame.envelope()).ifPresent(parts.noteSender);
            }
        };
    }

    private static final class NotingParts extends Parts {
        private Consumer<Envelope> noteSender = envelope -> {};

        @Override
        public Inbox inbox(Node node, Neighbours neighbours) {
            return new Inbox(node, neighbours) {
                {
                    noteSender = envelope -> {
                        if (lastCounterOf(envelope.source()) != null) {
                            remember(new Datagram(envelope, null, Message.of(Command.ADVERTISEMENT)));
                        }
                    };
                }
            };
        }
    }

    private static boolean hasLaggingCounter(Datagram datagram, Node node) {
        AuxHeader header = datagram.header();
        return header != null
                && datagram.message().tlvs().stream()
                        .filter(node.network().numbering()::isFrameCounter)
                        .anyMatch(tlv -> tlv.number() < header.counter().value());
    }

    private static Stack readingBack(Node node, Function<Platform, Stack> boot) {
        return boot.apply(new ForwardingPlatform(node.platform()) {
            private Bytes payload = Bytes.EMPTY;

            @Override
            public void report(String event, Fields fields) {
                Optional<Bytes> given = beaconPayloadIn(fields);
                given.filter(value -> value.length() <= LONGEST_PAYLOAD).ifPresent(value -> payload = value);
                super.report(event, given.isPresent() ? fields.with(Names.VALUE, payload) : fields);
            }
        });
    }

    private static Optional<Bytes> beaconPayloadIn(Fields event) {
        return event.find(Names.ID)
                .filter(Integer.toString(NetworkParameter.BEACON_PAYLOAD)::equals)
                .map(id -> event.bytes(Names.VALUE));
    }

    private static final class Welcoming extends ForwardingPlatform {
        private final Node node;
        private final OutgoingCounter counter;
        private final Set<Ipv6Address> welcomed = new HashSet<>();
        private Bytes payload = Bytes.EMPTY;

        Welcoming(Node node) {
            super(node.platform());
            this.node = node;
            counter = new OutgoingCounter(node.platform().storage());
        }

        Stack boot() {
            return new MleStack(
                    new Node(this, node.timers(), node.claims(), node.network(), node.address(), node.key()),
                    new Parts() {
                        @Override
                        public OutgoingCounter counter(Node inner) {
                            return counter;
                        }
                    });
        }

        @Override
        public void report(String event, Fields fields) {
            payload = beaconPayloadIn(fields).orElse(payload);
            super.report(event, fields);
        }

        @Override
        public void transmit(Frame frame) {
            super.transmit(frame);
            Datagram sent = Datagram.open(frame, node.key()).orElseThrow();
            if (sent.message().accepts() && welcomed.add(sent.destination())) {
                WELCOME_DELAYS.forEach(delay -> node.timers().after(delay, () -> welcome(sent.envelope())));
            }
        }

        private void welcome(Envelope envelope) {
            Message update = Message.of(
                    Command.UPDATE, new NetworkParameter(NetworkParameter.BEACON_PAYLOAD, 0, payload).toTlv());
            counter.take()
                    .ifPresent(next -> super.transmit(
                            new Datagram(envelope, node.network().header(next), update).seal(node.key())));
        }
    }
}
