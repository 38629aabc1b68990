package dev.meshcert.mle.faults;

import static dev.meshcert.mle.faults.Edits.ANY;
import static dev.meshcert.mle.faults.Edits.carries;
import static dev.meshcert.mle.faults.Edits.hopLimit;
import static dev.meshcert.mle.faults.Edits.is;
import static dev.meshcert.mle.faults.Tamper.fault;
import static dev.meshcert.mle.faults.Tamper.outgoing;
import static dev.meshcert.mle.faults.Tamper.sealing;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.bytes.Ipv6Address;
import dev.meshcert.device.Frame;
import dev.meshcert.mle.contract.Datagram;
import dev.meshcert.mle.stack.Node;
import dev.meshcert.mle.stack.OutgoingCounter;
import dev.meshcert.mle.stack.Parts;
import dev.meshcert.mle.wire.AuxHeader;
import dev.meshcert.mle.wire.Command;
import dev.meshcert.mle.wire.FrameCounter;
import dev.meshcert.mle.wire.MleKey;
import dev.meshcert.mle.wire.Packet;
import dev.meshcert.protocol.Fault;
import java.util.AbstractMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Faults in how messages are secured and sent: sections 4, 5 and 7. */
final class OutgoingFaults {

    private OutgoingFaults() {}

    static List<Fault> security() {
        return List.of(
                fault(
                        "counter-restarts",
                        "MLE-4-1",
                        "reuses frame counters after a restart",
                        Replacements.counter(node -> new OutgoingCounter(new HashMap<>()))),
                fault(
                        "counter-saved-once",
                        "MLE-4-1",
                        "writes its counter to storage only the first time",
                        Replacements.counter(node ->
                                new OutgoingCounter(writeOnce(node.platform().storage())))),
                fault(
                        "counter-wraps",
                        "MLE-4-1",
                        "goes on from 0 when its counter runs out",
                        Replacements.counter(WrappingCounter::new)),
                fault(
                        "counter-has-16-bits",
                        "MLE-4-1",
                        "keeps 16 bits of its counter",
                        outgoing(
                                ANY,
                                datagram -> withCounter(
                                        datagram, headerOf(datagram).counter().value() & 0xffff))),
                fault(
                        "counter-per-neighbour",
                        "MLE-4-1",
                        "counts for each destination separately",
                        countingPerDestination()),
                fault(
                        "reject-keeps-counter",
                        "MLE-4-1",
                        "does not move its counter for the Link Reject that stray data draws",
                        notCountingBareRejects()),
                fault(
                        "shares-key-with-link-layer",
                        "MLE-4-2",
                        "secures link-layer frames with its MLE key",
                        Tamper.parts(new Parts() {
                            @Override
                            public MleKey linkLayerKey(Node node) {
                                return node.key();
                            }
                        })),
                fault(
                        "wrong-suite",
                        "MLE-4-d1",
                        "marks its Advertisements with security suite 1",
                        sealing(() -> (datagram, key) -> {
                            Frame frame = datagram.seal(key);
                            return carries(Command.ADVERTISEMENT).test(datagram)
                                    ? frame.withData(frame.data().with(0, 1))
                                    : frame;
                        })),
                fault(
                        "pads-advertisements",
                        "MLE-5-d1",
                        "ends its Advertisements with a byte of padding",
                        sealing(() -> OutgoingFaults::padded)),
                fault(
                        "unsecured-advertisements",
                        "MLE-7-3",
                        "does not secure its Advertisements",
                        outgoing(is(Command.ADVERTISEMENT), datagram -> datagram.withHeader(null))),
                fault(
                        "announces-without-mic",
                        "MLE-7-3",
                        "sends its announcements at level 4, while it is set to level 5",
                        outgoing(
                                is(Command.UPDATE),
                                datagram -> datagram.isMulticast()
                                        ? datagram.withHeader(headerOf(datagram).withLevel(AuxHeader.ENCRYPTION_ONLY))
                                        : datagram)),
                fault(
                        "mic-over-wrong-group",
                        "MLE-7-d1",
                        "authenticates ff02::2 as the destination of every multicast",
                        sealing(() -> (datagram, key) -> (datagram.isMulticast()
                                        ? datagram.to(Ipv6Address.ALL_ROUTERS)
                                        : datagram)
                                .seal(key)
                                .withEnvelope(datagram.envelope()))));
    }

    static List<Fault> transmission() {
        return List.of(
                fault(
                        "wrong-port",
                        "MLE-7-1",
                        "sends its Advertisements to the next port",
                        outgoing(
                                is(Command.ADVERTISEMENT),
                                datagram -> datagram.with(datagram.envelope()
                                        .withPorts(
                                                datagram.envelope().sourcePort(),
                                                datagram.envelope().destinationPort() % 65_535 + 1)))),
                fault(
                        "sends-hop-limit-64",
                        "MLE-7-2",
                        "sends its accepts with the default hop limit",
                        outgoing(message -> message.accepts(), hopLimit(64))),
                fault(
                        "advertises-with-hop-limit-1",
                        "MLE-7-2",
                        "sends its Advertisements with hop limit 1",
                        outgoing(is(Command.ADVERTISEMENT), hopLimit(1))),
                fault(
                        "rejects-with-hop-limit-254",
                        "MLE-7-2",
                        "sends Link Reject with hop limit 254",
                        outgoing(is(Command.LINK_REJECT), hopLimit(254))),
                fault(
                        "advertises-to-site",
                        "MLE-7-2",
                        "sends its Advertisements to a site-local group",
                        outgoing(
                                is(Command.ADVERTISEMENT),
                                datagram ->
                                        datagram.isMulticast() ? datagram.to(Ipv6Address.parse("ff05::1")) : datagram)),
                fault(
                        "update-with-hop-limit-64",
                        "MLE-7-d2",
                        "sends link-local Updates with the default hop limit",
                        outgoing(is(Command.UPDATE), hopLimit(64))),
                fault(
                        "link-secures-accepts",
                        "MLE-9-2",
                        "has the link layer secure its Link Accepts",
                        outgoing(
                                is(Command.LINK_ACCEPT),
                                datagram -> datagram.with(datagram.envelope().withLinkSecured(true)))));
    }

    private static AuxHeader headerOf(Datagram datagram) {
        return Objects.requireNonNull(datagram.header());
    }

    private static Datagram withCounter(Datagram datagram, long counter) {
        return datagram.withHeader(headerOf(datagram).withCounter(counter));
    }

    private static Tamper countingPerDestination() {
        return sealing(() -> {
            Map<Ipv6Address, Long> counters = new HashMap<>();
            return (datagram, key) -> withCounter(datagram, counters.merge(datagram.destination(), 1L, Long::sum))
                    .seal(key);
        });
    }

    private static Tamper notCountingBareRejects() {
        return sealing(() -> {
            AtomicLong skipped = new AtomicLong();
            return (datagram, key) -> {
                boolean bare = datagram.message().is(Command.LINK_REJECT)
                        && datagram.message().tlvs().isEmpty();
                return withCounter(datagram, headerOf(datagram).counter().value() - skipped.getAndAdd(bare ? 1 : 0))
                        .seal(key);
            };
        });
    }

    private static Frame padded(Datagram datagram, MleKey key) {
        Bytes padding = Bytes.zeros(datagram.message().is(Command.ADVERTISEMENT) ? 1 : 0);
        Packet packet = Packet.Secured.seal(
                datagram.message().encode().concat(padding),
                headerOf(datagram),
                key,
                datagram.source(),
                datagram.destination());
        return new Frame(0, packet.encode(), datagram.envelope());
    }

    private static Map<String, String> writeOnce(Map<String, String> storage) {
        return new AbstractMap<>() {
            @Override
            public Set<Entry<String, String>> entrySet() {
                return storage.entrySet();
            }

            @Override
            public @Nullable String put(String name, String value) {
                return storage.putIfAbsent(name, value);
            }
        };
    }

    private static final class WrappingCounter extends OutgoingCounter {
        private long afterWrap;

        WrappingCounter(Node node) {
            super(node.platform().storage());
        }

        @Override
        public Optional<FrameCounter> take() {
            return super.take().or(() -> Optional.of(new FrameCounter(afterWrap++)));
        }
    }
}
