package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.Specimen.dropping;
import static dev.meshcert.umesh.faults.Specimen.each;
import static dev.meshcert.umesh.faults.Specimen.receiving;
import static dev.meshcert.umesh.faults.Specimen.sending;
import static dev.meshcert.umesh.faults.Specimen.tapped;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.stack.Design;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import dev.meshcert.umesh.wire.Tid;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Defects in replies, labels and route errors. */
public final class RouteFaults {
    private RouteFaults() {}

    public static List<Fault> all() {
        return List.of(
                new Fault(
                        "broadcasts-replies",
                        "UMESH-RREP-d1",
                        "sends its replies to all",
                        sending((tap, packet) -> Optional.of(
                                tap.message(packet, Reply.class).isPresent()
                                        ? tap.readdressed(packet, null)
                                        : packet))),
                new Fault(
                        "answers-from-cache",
                        "UMESH-RREP-d2",
                        "answers for an address that it has a route to, as AODV does",
                        tapped(AnswersFromCache::new)),
                new Fault(
                        "replies-to-last-sender",
                        "UMESH-RREP-d3",
                        "passes a reply to whoever sent the last copy",
                        tapped(wiring -> new RemembersSender(wiring, request -> true))),
                new Fault(
                        "replies-to-first-sender",
                        "UMESH-RREP-d3",
                        "passes a reply to whoever sent the first copy",
                        tapped(wiring -> new RemembersSender(wiring, request -> false))),
                new Fault(
                        "failed-copy-steals-reply",
                        "UMESH-RREP-d3",
                        "passes a reply to the sender of a copy with few hops, though it failed a threshold",
                        tapped(wiring -> new RemembersSender(
                                wiring,
                                request -> request.constraints().stream()
                                        .anyMatch(each ->
                                                each.function() == Constraint.Function.MIN && each.value() < 4)))),
                new Fault(
                        "forwards-after-reply",
                        "UMESH-RREP-d4",
                        "goes on forwarding a request after its reply",
                        tapped(ForwardsAfterReply::new)),
                new Fault(
                        "one-label-for-all",
                        "UMESH-RREP-d5",
                        "gives every route the same label",
                        Specimen.designed(new Design() {
                            @Override
                            public long label(long index) {
                                return 1;
                            }
                        })),
                new Fault(
                        "two-byte-labels",
                        "UMESH-RREP-d5",
                        "keeps 16 bits of its next hop's label",
                        receiving(each(
                                Reply.class,
                                reply -> new Reply(reply.id(), reply.label() & 0xffff, reply.properties())))),
                new Fault(
                        "label-not-swapped",
                        "UMESH-RREP-d5",
                        "sends data on under the label that it came with",
                        Specimen.reporting(
                                Events.SWITCHED,
                                fields -> Optional.of(fields.with(Field.OUT, fields.text(Field.LABEL))))),
                new Fault(
                        "answers-any-request",
                        "UMESH-RREP-d6",
                        "answers a request that fails its thresholds",
                        receiving(each(
                                Request.class,
                                request -> request.with(request.constraints().stream()
                                        .filter(constraint ->
                                                !constraint.function().hasThreshold())
                                        .toList())))),
                new Fault(
                        "ignores-errors",
                        "UMESH-RERR-d2",
                        "does nothing with a route error that it receives",
                        receiving(dropping(RouteError.class, error -> true))),
                new Fault(
                        "one-byte-error-label",
                        "UMESH-ERRTYPE-d1",
                        "names an invalid label by its low byte",
                        Specimen.acting(
                                Actions.LABELLED_DATA,
                                fields -> fields.with(Field.LABEL, fields.number(Field.LABEL) & 0xff))),
                new Fault(
                        "acts-on-cut-error",
                        "UMESH-RERR-d2",
                        "acts on the whole parameters of an error that is cut short",
                        receiving((tap, packet) -> {
                            Bytes data = packet.payload();
                            boolean cut =
                                    tap.isRouting(packet) && data.length() > 2 && data.at(data.length() - 1) >= 0x80;
                            return Optional.of(
                                    cut ? new Packet(packet.header(), data.slice(0, data.length() - 2)) : packet);
                        })),
                new Fault(
                        "silent-on-invalid-label",
                        "UMESH-ERRTYPE-d1",
                        "drops data with an unknown label without a word",
                        sending(dropping(RouteError.class, error -> error.error() == RouteError.INVALID_LABEL))),
                new Fault(
                        "broken-link-as-invalid-label",
                        "UMESH-ERRTYPE-d2",
                        "reports a broken link as error 0",
                        sending(each(
                                RouteError.class,
                                error -> new RouteError(RouteError.INVALID_LABEL, error.parameters())))),
                new Fault(
                        "one-error-for-each-neighbour",
                        "UMESH-ERRTYPE-d2",
                        "tells a previous hop of only one of its broken routes",
                        tapped(TellsOnce::new)),
                new Fault(
                        "label-0-is-none",
                        "UMESH-RREP-d5",
                        "drops a reply whose label is 0",
                        receiving(dropping(Reply.class, reply -> reply.label() == 0))),
                new Fault(
                        "needs-a-property",
                        "UMESH-RREP-d3",
                        "drops a reply that has no properties",
                        receiving(dropping(
                                Reply.class, reply -> reply.properties().isEmpty()))));
    }

    /** A tap that sees each request that comes in, with its packet. */
    private abstract static class RequestTap extends Tap {
        RequestTap(Wiring wiring) {
            super(wiring);
        }

        abstract void saw(Packet packet, Request request);

        @Override
        void received(Bytes frame) {
            packet(frame)
                    .ifPresent(packet -> message(packet, Request.class).ifPresent(request -> saw(packet, request)));
            super.received(frame);
        }
    }

    private static final class AnswersFromCache extends RequestTap {
        private final Map<Long, Bytes> addresses = new HashMap<>();
        private final Map<Bytes, Long> labels = new HashMap<>();

        AnswersFromCache(Wiring wiring) {
            super(wiring);
        }

        @Override
        void saw(Packet packet, Request request) {
            Long label = labels.get(request.address());
            if (addresses.put(request.id(), request.address()) == null && label != null) {
                Packet reply = carrying(packet, new Reply(request.id(), label, List.of()));
                encode(readdressed(reply, packet.header().stid())).ifPresent(super::sent);
            }
        }

        @Override
        void sent(Bytes frame) {
            message(frame, Reply.class).ifPresent(reply -> labels.put(addresses.get(reply.id()), reply.label()));
            super.sent(frame);
        }
    }

    private static final class RemembersSender extends RequestTap {
        private final Map<Long, Tid> senders = new HashMap<>();
        private final Predicate<Request> replaces;

        RemembersSender(Wiring wiring, Predicate<Request> replaces) {
            super(wiring);
            this.replaces = replaces;
        }

        @Override
        void saw(Packet packet, Request request) {
            senders.merge(
                    request.id(), packet.header().stid(), (earlier, later) -> replaces.test(request) ? later : earlier);
        }

        @Override
        void sent(Bytes frame) {
            super.sent(packet(frame)
                    .flatMap(packet ->
                            message(packet, Reply.class).map(reply -> readdressed(packet, senders.get(reply.id()))))
                    .flatMap(this::encode)
                    .orElse(frame));
        }
    }

    private static final class ForwardsAfterReply extends RequestTap {
        private final Set<Long> answered = new HashSet<>();

        ForwardsAfterReply(Wiring wiring) {
            super(wiring);
        }

        @Override
        void saw(Packet packet, Request request) {
            if (answered.remove(request.id())) {
                encode(readdressed(packet, null)).ifPresent(super::sent);
            }
        }

        @Override
        void sent(Bytes frame) {
            message(frame, Reply.class).ifPresent(reply -> answered.add(reply.id()));
            super.sent(frame);
        }
    }

    private static final class TellsOnce extends Tap {
        private final Set<Tid> told = new HashSet<>();

        TellsOnce(Wiring wiring) {
            super(wiring);
        }

        @Override
        void acted(String action, Fields fields) {
            told.clear();
            super.acted(action, fields);
        }

        @Override
        void sent(Bytes frame) {
            if (message(frame, RouteError.class).isEmpty()
                    || told.add(header(frame).orElseThrow().dtid())) {
                super.sent(frame);
            }
        }
    }
}
