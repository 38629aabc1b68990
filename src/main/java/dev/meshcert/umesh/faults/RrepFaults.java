package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.FaultyParts.labelling;
import static dev.meshcert.umesh.faults.MessageEdits.cutAddress;
import static dev.meshcert.umesh.faults.Tampers.endingHeaderAt;
import static dev.meshcert.umesh.faults.Tampers.ignoring;
import static dev.meshcert.umesh.faults.Tampers.masking;
import static dev.meshcert.umesh.faults.Tampers.receiving;
import static dev.meshcert.umesh.faults.Tampers.reporting;
import static dev.meshcert.umesh.faults.Tampers.sending;
import static dev.meshcert.umesh.faults.Tampers.sendingAtMost;
import static dev.meshcert.umesh.faults.Tampers.sendingTo;
import static dev.meshcert.umesh.faults.Tampers.tampered;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Dialect;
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

    static void addTo(FaultList faults) {
        faults.breaking("UMESH-RREP-d1");
        faults.add("broadcasts-replies", "sends its replies to all").as(sendingTo(Reply.class, dtid -> null));
        faults.add("reply-without-label", "ends a reply after the request's id")
                .as(sending(packet -> packet.carries(Reply.class), packet -> {
                    long id = packet.message(Reply.class).orElseThrow().id();
                    return packet.withData(
                            packet.data().slice(0, 1 + Dialect.DRAFT.integer(id).length()));
                }));
        faults.add("one-answer-only", "sends each neighbour one reply, and never another")
                .as(sendingAtMost(1, Reply.class, TamperedPacket::dtid));
        faults.add("two-byte-id-in-answer", "answers with 16 bits of the request's id")
                .as(sending(Reply.class, reply -> new Reply(reply.id() & 0xffff, reply.label(), reply.properties())));

        faults.breaking("UMESH-RREP-d2");
        faults.add("answers-from-cache", "answers for an address that it has a route to, as AODV does")
                .as(tampered(AnswersFromCache::new));
        faults.add("address-compared-as-text", "stops comparing an address at a zero byte")
                .as(receiving(
                                Request.class,
                                request -> cutAddress(
                                        request, upToZero(request.address()).length()))
                        .configured(fields -> fields.has(Field.ADDRESS)
                                ? fields.with(Field.ADDRESS, upToZero(fields.bytes(Field.ADDRESS)))
                                : fields));

        faults.breaking("UMESH-RREP-d3");
        faults.add("replies-to-last-sender", "passes a reply to whoever sent the last copy")
                .as(takingWayBackFrom(copy -> true));
        faults.add("replies-to-first-sender", "passes a reply to whoever sent the first copy")
                .as(takingWayBackFrom(copy -> false));
        faults.add(
                        "failed-copy-steals-reply",
                        "passes a reply to the sender of a copy with few hops, though it failed a threshold")
                .as(takingWayBackFrom(copy -> copy.constraints().stream()
                        .anyMatch(each -> each.function() == Constraint.Function.MIN && each.value() < 4)));
        faults.add("label-0-is-none", "drops a reply whose label is 0")
                .as(ignoring(Reply.class, reply -> reply.label() == 0));
        faults.add("needs-a-property", "drops a reply that has no properties")
                .as(ignoring(Reply.class, reply -> reply.properties().isEmpty()));
        faults.add("reply-header-of-one-byte", "takes the second byte of an RREP's header for the id")
                .as(endingHeaderAt(Reply.class, 0));
        faults.add("two-byte-reply-destination", "keeps 16 bits of the TID that a reply goes back to")
                .as(sendingTo(Reply.class, dtid -> new Tid(dtid.value() & 0xffff)));
        faults.add("entry-inherits-reply", "has 16 entries for requests, and one that is used again stays answered")
                .as(tampered(() -> new UmeshTamper() {
                    private final Map<Long, Integer> entries = new HashMap<>();
                    private final Set<Integer> answered = new HashSet<>();

                    @Override
                    protected void received(TamperedPacket packet) {
                        packet.message(Request.class)
                                .ifPresent(copy -> entries.putIfAbsent(copy.id(), entries.size() % 16));
                        Optional<Integer> entry = packet.message(Reply.class).map(reply -> entries.get(reply.id()));
                        if (entry.map(answered::add).orElse(true)) {
                            super.received(packet);
                        }
                    }
                }));
        faults.add("reply-lost-during-search", "takes every reply for its own while it is searching")
                .as(tampered(() -> new UmeshTamper() {
                    private final Set<Long> relayed = new HashSet<>();

                    @Override
                    protected void received(TamperedPacket packet) {
                        packet.message(Request.class).map(Request::id).ifPresent(relayed::add);
                        if (!searching || !packet.carries(Reply.class, reply -> relayed.contains(reply.id()))) {
                            super.received(packet);
                        }
                    }
                }));

        faults.breaking("UMESH-RREP-d4");
        faults.add("forwards-after-reply", "goes on forwarding a request after its reply")
                .as(tampered(() -> new UmeshTamper() {
                    private final Set<Long> answered = new HashSet<>();

                    @Override
                    protected void received(TamperedPacket packet) {
                        if (packet.carries(Request.class, copy -> answered.remove(copy.id()))) {
                            super.sent(packet.from(tid()).to(null));
                        }
                        super.received(packet);
                    }

                    @Override
                    protected void sent(TamperedPacket packet) {
                        packet.message(Reply.class).map(Reply::id).ifPresent(answered::add);
                        super.sent(packet);
                    }
                }));
        faults.add("reply-closes-all", "forwards no copy of any request once a reply has passed")
                .as(tampered(() -> new UmeshTamper() {
                    private final Set<Long> seen = new HashSet<>();
                    private final Set<Long> closed = new HashSet<>();

                    @Override
                    protected void sent(TamperedPacket packet) {
                        packet.message(Reply.class).ifPresent(any -> closed.addAll(seen));
                        packet.message(Request.class).map(Request::id).ifPresent(seen::add);
                        if (!packet.carries(Request.class, copy -> closed.contains(copy.id()))) {
                            super.sent(packet);
                        }
                    }
                }));

        faults.breaking("UMESH-RREP-d5");
        faults.add("one-label-for-all", "gives every route the same label").as(labelling(index -> 1));
        faults.add("two-byte-labels", "keeps 16 bits of its next hop's label")
                .as(receiving(Reply.class, reply -> new Reply(reply.id(), reply.label() & 0xffff, reply.properties())));
        faults.add("label-not-swapped", "sends data on under the label that it came with")
                .as(reporting(Events.SWITCHED, fields -> fields.with(Field.OUT, fields.text(Field.LABEL))));
        faults.add("two-byte-next-hop", "keeps 16 bits of a route's next hop")
                .as(reporting(Events.SWITCHED, masking(Field.DTID, 0xffff)));
        faults.add("one-byte-labels", "counts its labels in one byte, whether or not they are in use")
                .as(labelling(index -> index & 0xff));

        faults.breaking("UMESH-RREP-d6");
        faults.add("answers-any-request", "answers a request that fails its thresholds")
                .as(receiving(
                        Request.class,
                        request -> request.with(request.constraints().stream()
                                .filter(each -> !each.function().hasThreshold())
                                .toList())));
    }

    private static DeviceRecipe takingWayBackFrom(Predicate<Request> laterCopy) {
        return tampered(() -> new UmeshTamper() {
            private final Map<Long, Tid> waysBack = new HashMap<>();

            @Override
            protected void received(TamperedPacket packet) {
                packet.message(Request.class)
                        .filter(copy -> !waysBack.containsKey(copy.id()) || laterCopy.test(copy))
                        .ifPresent(copy -> waysBack.put(copy.id(), packet.stid()));
                super.received(packet);
            }

            @Override
            protected void sent(TamperedPacket packet) {
                super.sent(packet.message(Reply.class)
                        .map(reply -> packet.to(waysBack.get(reply.id())))
                        .orElse(packet));
            }
        });
    }

    private static final class AnswersFromCache extends UmeshTamper {
        private final Map<Long, Bytes> addresses = new HashMap<>();
        private final Map<Bytes, Long> labels = new HashMap<>();

        @Override
        protected void received(TamperedPacket packet) {
            packet.message(Request.class).ifPresent(request -> {
                Long label = labels.get(request.address());
                if (addresses.put(request.id(), request.address()) == null && label != null) {
                    super.sent(
                            packet.from(tid()).to(packet.stid()).carrying(new Reply(request.id(), label, List.of())));
                }
            });
            super.received(packet);
        }

        @Override
        protected void sent(TamperedPacket packet) {
            packet.message(Reply.class).ifPresent(reply -> labels.put(addresses.get(reply.id()), reply.label()));
            super.sent(packet);
        }
    }

    private static Bytes upToZero(Bytes address) {
        int zero = address.indexOf(Bytes.zeros(1));
        return zero < 0 ? address : address.slice(0, zero + 1);
    }
}
