package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.DeviceRecipe.dropping;
import static dev.meshcert.umesh.faults.DeviceRecipe.each;
import static dev.meshcert.umesh.faults.DeviceRecipe.receiving;
import static dev.meshcert.umesh.faults.DeviceRecipe.sending;
import static dev.meshcert.umesh.faults.DeviceRecipe.tampered;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.stack.Parts;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.Tid;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/** Defects in "RREP (route response) messages". */
final class RrepFaults {
    private RrepFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "broadcasts-replies",
                        "UMESH-RREP-d1",
                        "sends its replies to all",
                        sending((tamper, packet) -> Optional.of(
                                tamper.message(packet, Reply.class).isPresent()
                                        ? tamper.readdressed(packet, null)
                                        : packet))),
                new Fault(
                        "reply-without-label",
                        "UMESH-RREP-d1",
                        "ends a reply after the request's id",
                        sending((tamper, packet) -> Optional.of(tamper.message(packet, Reply.class)
                                .map(reply -> new Packet(
                                        packet.header(),
                                        packet.payload()
                                                .slice(
                                                        0,
                                                        1
                                                                + tamper.codec()
                                                                        .dialect()
                                                                        .integer(reply.id())
                                                                        .length())))
                                .orElse(packet)))),
                new Fault(
                        "one-answer-only",
                        "UMESH-RREP-d1",
                        "sends each neighbour one reply, and never another",
                        SharedFlaws.limitingTo(Reply.class, 1)),
                new Fault(
                        "two-byte-id-in-answer",
                        "UMESH-RREP-d1",
                        "answers with 16 bits of the request's id",
                        DeviceRecipe.sending(DeviceRecipe.each(
                                Reply.class,
                                reply -> new Reply(reply.id() & 0xffff, reply.label(), reply.properties())))),
                new Fault(
                        "answers-from-cache",
                        "UMESH-RREP-d2",
                        "answers for an address that it has a route to, as AODV does",
                        tampered(AnswersFromCache::new)),
                new Fault(
                        "address-compared-as-text",
                        "UMESH-RREP-d2",
                        "stops comparing an address at a zero byte",
                        DeviceRecipe.receiving(DeviceRecipe.each(
                                        Request.class,
                                        request -> new Request(
                                                request.id(), upToZero(request.address()), request.constraints())))
                                .set(fields -> fields.has(Field.ADDRESS)
                                        ? fields.with(Field.ADDRESS, upToZero(fields.bytes(Field.ADDRESS)))
                                        : fields)),
                new Fault(
                        "replies-to-last-sender",
                        "UMESH-RREP-d3",
                        "passes a reply to whoever sent the last copy",
                        tampered(() -> new RemembersSender(request -> true))),
                new Fault(
                        "replies-to-first-sender",
                        "UMESH-RREP-d3",
                        "passes a reply to whoever sent the first copy",
                        tampered(() -> new RemembersSender(request -> false))),
                new Fault(
                        "failed-copy-steals-reply",
                        "UMESH-RREP-d3",
                        "passes a reply to the sender of a copy with few hops, though it failed a threshold",
                        tampered(() -> new RemembersSender(request -> request.constraints().stream()
                                .anyMatch(each -> each.function() == Constraint.Function.MIN && each.value() < 4)))),
                new Fault(
                        "label-0-is-none",
                        "UMESH-RREP-d3",
                        "drops a reply whose label is 0",
                        receiving(dropping(Reply.class, reply -> reply.label() == 0))),
                new Fault(
                        "needs-a-property",
                        "UMESH-RREP-d3",
                        "drops a reply that has no properties",
                        receiving(dropping(
                                Reply.class, reply -> reply.properties().isEmpty()))),
                new Fault(
                        "reply-header-of-one-byte",
                        "UMESH-RREP-d3",
                        "takes the second byte of an RREP's header for the id",
                        SharedFlaws.endingHeaderAt(Reply.class, 0)),
                new Fault(
                        "two-byte-reply-destination",
                        "UMESH-RREP-d3",
                        "keeps 16 bits of the TID that a reply goes back to",
                        SharedFlaws.shortDestination(Reply.class)),
                new Fault(
                        "entry-inherits-reply",
                        "UMESH-RREP-d3",
                        "has 16 entries for requests, and one that is used again stays answered",
                        DeviceRecipe.tampered(() -> new PacketTamper() {
                            private final Map<Long, Integer> entries = new HashMap<>();
                            private final Set<Integer> answered = new HashSet<>();

                            @Override
                            protected void received(Bytes frame) {
                                message(frame, Request.class)
                                        .ifPresent(request -> entries.putIfAbsent(request.id(), entries.size() % 16));
                                if (message(frame, Reply.class)
                                        .map(reply -> entries.get(reply.id()))
                                        .map(answered::add)
                                        .orElse(true)) {
                                    super.received(frame);
                                }
                            }
                        })),
                new Fault(
                        "reply-lost-during-search",
                        "UMESH-RREP-d3",
                        "takes every reply for its own while it is searching",
                        DeviceRecipe.tampered(() -> new PacketTamper() {
                            private final Set<Long> relayed = new HashSet<>();
                            private boolean searching;

                            @Override
                            protected void acted(String action, Fields fields) {
                                searching |= action.equals(Actions.DISCOVER);
                                super.acted(action, fields);
                            }

                            @Override
                            protected void reported(String event, Fields fields) {
                                searching &= !event.equals(Events.ROUTE) && !event.equals(Events.NO_ROUTE);
                                super.reported(event, fields);
                            }

                            @Override
                            protected void received(Bytes frame) {
                                message(frame, Request.class).ifPresent(request -> relayed.add(request.id()));
                                if (!searching
                                        || message(frame, Reply.class)
                                                .filter(reply -> relayed.contains(reply.id()))
                                                .isEmpty()) {
                                    super.received(frame);
                                }
                            }
                        })),
                new Fault(
                        "forwards-after-reply",
                        "UMESH-RREP-d4",
                        "goes on forwarding a request after its reply",
                        tampered(ForwardsAfterReply::new)),
                new Fault(
                        "reply-closes-all",
                        "UMESH-RREP-d4",
                        "forwards no copy of any request once a reply has passed",
                        DeviceRecipe.tampered(ClosesAll::new)),
                new Fault(
                        "one-label-for-all",
                        "UMESH-RREP-d5",
                        "gives every route the same label",
                        DeviceRecipe.designed(new Parts() {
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
                        DeviceRecipe.reporting(
                                Events.SWITCHED,
                                fields -> Optional.of(fields.with(Field.OUT, fields.text(Field.LABEL))))),
                new Fault(
                        "two-byte-next-hop",
                        "UMESH-RREP-d5",
                        "keeps 16 bits of a route's next hop",
                        DeviceRecipe.reporting(
                                Events.SWITCHED, fields -> Optional.of(SharedFlaws.low16(fields, Field.DTID)))),
                new Fault(
                        "one-byte-labels",
                        "UMESH-RREP-d5",
                        "counts its labels in one byte, whether or not they are in use",
                        DeviceRecipe.designed(new Parts() {
                            @Override
                            public long label(long index) {
                                return index & 0xff;
                            }
                        })),
                new Fault(
                        "answers-any-request",
                        "UMESH-RREP-d6",
                        "answers a request that fails its thresholds",
                        receiving(each(
                                Request.class,
                                request -> request.with(request.constraints().stream()
                                        .filter(constraint ->
                                                !constraint.function().hasThreshold())
                                        .toList())))));
    }

    /** A tamper that sees each request that comes in, with its packet. */
    private abstract static class RequestTamper extends PacketTamper {

        abstract void saw(Packet packet, Request request);

        @Override
        protected void received(Bytes frame) {
            packet(frame)
                    .ifPresent(packet -> message(packet, Request.class).ifPresent(request -> saw(packet, request)));
            super.received(frame);
        }
    }

    private static final class AnswersFromCache extends RequestTamper {
        private final Map<Long, Bytes> addresses = new HashMap<>();
        private final Map<Bytes, Long> labels = new HashMap<>();

        @Override
        void saw(Packet packet, Request request) {
            Long label = labels.get(request.address());
            if (addresses.put(request.id(), request.address()) == null && label != null) {
                Packet reply = carrying(packet, new Reply(request.id(), label, List.of()));
                encode(readdressed(reply, packet.header().stid())).ifPresent(super::sent);
            }
        }

        @Override
        protected void sent(Bytes frame) {
            message(frame, Reply.class).ifPresent(reply -> labels.put(addresses.get(reply.id()), reply.label()));
            super.sent(frame);
        }
    }

    private static final class RemembersSender extends RequestTamper {
        private final Map<Long, Tid> senders = new HashMap<>();
        private final Predicate<Request> replaces;

        RemembersSender(Predicate<Request> replaces) {

            this.replaces = replaces;
        }

        @Override
        void saw(Packet packet, Request request) {
            senders.merge(
                    request.id(), packet.header().stid(), (earlier, later) -> replaces.test(request) ? later : earlier);
        }

        @Override
        protected void sent(Bytes frame) {
            super.sent(packet(frame)
                    .flatMap(packet ->
                            message(packet, Reply.class).map(reply -> readdressed(packet, senders.get(reply.id()))))
                    .flatMap(this::encode)
                    .orElse(frame));
        }
    }

    private static final class ForwardsAfterReply extends RequestTamper {
        private final Set<Long> answered = new HashSet<>();

        @Override
        void saw(Packet packet, Request request) {
            if (answered.remove(request.id())) {
                encode(readdressed(packet, null)).ifPresent(super::sent);
            }
        }

        @Override
        protected void sent(Bytes frame) {
            message(frame, Reply.class).ifPresent(reply -> answered.add(reply.id()));
            super.sent(frame);
        }
    }

    private static final class ClosesAll extends PacketTamper {
        private final Set<Long> seen = new HashSet<>();
        private final Set<Long> closed = new HashSet<>();

        @Override
        protected void sent(Bytes frame) {
            message(frame, Reply.class).ifPresent(any -> closed.addAll(seen));
            Optional<Long> id = message(frame, Request.class).map(Request::id);
            id.ifPresent(seen::add);
            if (id.filter(closed::contains).isEmpty()) {
                super.sent(frame);
            }
        }
    }

    private static Bytes upToZero(Bytes address) {
        int zero = address.indexOf(Bytes.zeros(1));
        return zero < 0 ? address : address.slice(0, zero + 1);
    }
}
