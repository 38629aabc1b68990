package dev.meshcert.amp.faults;

import static dev.meshcert.amp.faults.Builds.choosing;
import static dev.meshcert.amp.faults.Builds.hooked;
import static dev.meshcert.amp.faults.Builds.ignoring;
import static dev.meshcert.amp.faults.Builds.incoming;
import static dev.meshcert.amp.faults.Builds.misreading;
import static dev.meshcert.amp.faults.Builds.outgoing;
import static dev.meshcert.amp.faults.Builds.rewriting;
import static dev.meshcert.amp.faults.Builds.withPools;
import static dev.meshcert.amp.faults.Builds.withholding;
import static dev.meshcert.amp.wire.Address.UNSPECIFIED;
import static dev.meshcert.amp.wire.MessageType.HELLO;
import static dev.meshcert.amp.wire.MessageType.POOL_ACCEPTED;
import static dev.meshcert.amp.wire.MessageType.POOL_ADVERTISEMENT;
import static dev.meshcert.amp.wire.MessageType.POOL_ASSIGNED;

import dev.meshcert.amp.faults.Builds.Build;
import dev.meshcert.amp.wire.Address;
import dev.meshcert.amp.wire.Message;
import dev.meshcert.amp.wire.Message.PoolList;
import dev.meshcert.amp.wire.Message.Signal;
import dev.meshcert.amp.wire.Pool;
import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Fault;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Faults of a node that asks for an address (sections 2.3 to 2.3.3). */
final class AcquisitionFaults {
    private AcquisitionFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "initial-node-asks",
                        "AMP-2.3-d1",
                        "As the initial node, it also asks its neighbours for an address.",
                        initialNodeAsks()),
                new Fault(
                        "signed-addresses",
                        "AMP-2.3.1-d1",
                        "It takes addresses from 2^63 upwards for negative, and ignores pools that start there.",
                        ignoring(message -> message.is(POOL_ASSIGNED)
                                && message.pools().stream()
                                        .anyMatch(pool -> pool.start().bits() < 0))),
                new Fault(
                        "temporary-prefix-fe",
                        "AMP-2.3.1-d2",
                        "Its temporary address starts with fe.",
                        outgoing(
                                (device, message) -> message.source().isTemporary(),
                                (device, link, message) -> device.emit(
                                        link,
                                        message.readdressed(
                                                message.source().plus(-(1L << 56)), message.destination())))),
                new Fault(
                        "fixed-temporary-address",
                        "AMP-2.3.1-d3",
                        "Its temporary address is always the same.",
                        outgoing(
                                (device, message) -> message.source().isTemporary(),
                                (device, link, message) -> device.emit(
                                        link,
                                        message.readdressed(Address.FIRST_TEMPORARY.plus(1), message.destination())))),
                new Fault(
                        "trusts-any-offer",
                        "AMP-2.3.1-d4",
                        "It keeps choosing an offer that holds reserved addresses, and so never joins.",
                        misreading(
                                POOL_ADVERTISEMENT,
                                offer -> withPools(
                                        offer,
                                        offer.pools().stream()
                                                .map(pool -> pool.isAssignable()
                                                        ? pool
                                                        : new Pool(new Address(1), pool.size()))
                                                .toList()))),
                new Fault(
                        "request-to-invalid-address",
                        "AMP-2.3.3-1",
                        "Its request goes to the all-ones address, as if that were a broadcast.",
                        rewriting(
                                HELLO,
                                hello -> hello.isRequest() ? hello.readdressed(UNSPECIFIED, Address.INVALID) : hello)),
                new Fault(
                        "asks-on-three-links",
                        "AMP-2.3.3-d1",
                        "It asks for an address on its first three links only.",
                        outgoing((device, message) -> message.isRequest(), (device, link, request) -> {
                            if (link < 3) {
                                device.emit(link, request);
                            }
                        })),
                new Fault(
                        "needs-every-answer",
                        "AMP-2.3.3-3",
                        "It accepts no offer until every neighbour has answered.",
                        needsEveryAnswer()),
                new Fault(
                        "takes-first-offer",
                        "AMP-2.3.3-4",
                        "It accepts the first offer.",
                        choosing(Comparator.comparingInt(offer -> 0))),
                new Fault(
                        "compares-largest-pool",
                        "AMP-2.3.3-4",
                        "It compares offers by their largest pool, not by their sum.",
                        choosing(Comparator.comparing(
                                offer -> offer.addresses().pools().stream()
                                        .map(Pool::size)
                                        .max(Long::compareUnsigned)
                                        .orElseThrow(),
                                Long::compareUnsigned))),
                new Fault(
                        "compares-offers-signed",
                        "AMP-2.3.3-4",
                        "It compares the sizes of offers as signed numbers.",
                        choosing(Comparator.comparingLong(
                                offer -> offer.addresses().count()))),
                new Fault(
                        "compares-offers-in-32-bits",
                        "AMP-2.3.3-4",
                        "It compares only the low 32 bits of the sizes of offers.",
                        choosing(Comparator.comparingLong(
                                offer -> offer.addresses().count() & 0xffff_ffffL))),
                new Fault(
                        "accepts-every-offer",
                        "AMP-2.3.3-d2",
                        "It sends its acceptance on every link.",
                        outgoing(
                                POOL_ACCEPTED,
                                (device, link, acceptance) ->
                                        device.links().forEach(any -> device.emit(any, acceptance)))),
                new Fault(
                        "joins-on-acceptance",
                        "AMP-2.3.3-7",
                        "It uses the offered pools as soon as it has accepted them.",
                        joinsOnAcceptance()),
                new Fault(
                        "takes-first-pool",
                        "AMP-2.3.3-8",
                        "It takes the start of the first pool in the list, not of the lowest.",
                        misreading(
                                POOL_ASSIGNED,
                                assignment -> withPools(
                                        assignment,
                                        assignment.pools().stream().limit(1).toList()))),
                new Fault(
                        "answers-for-its-pool",
                        "AMP-2.3.3-9",
                        "It takes datagrams for the address after its own.",
                        incoming(
                                (device, message) -> message.type().isForwardable()
                                        && message.destination()
                                                .equals(device.own().plus(1)),
                                (device, link, message) ->
                                        device.feed(link, message.readdressed(message.source(), device.own())))),
                new Fault(
                        "greets-nobody",
                        "AMP-2.3.3-10",
                        "It does not greet the neighbours that it did not choose.",
                        withholding(message -> message.is(HELLO) && !message.isRequest())),
                new Fault(
                        "greets-without-destination",
                        "AMP-2.3.3-11",
                        "Its greeting does not name the neighbour.",
                        rewriting(HELLO, hello -> hello.readdressed(hello.source(), UNSPECIFIED))),
                new Fault(
                        "withdrawal-completes",
                        "AMP-2.3.3-13",
                        "It takes any answer to its acceptance for the assignment.",
                        withdrawalCompletes()),
                new Fault(
                        "asks-once",
                        "AMP-2.3.3-16",
                        "It asks once when it starts or loses its address, and never again.",
                        asking(1)),
                new Fault(
                        "gives-up-after-three-requests",
                        "AMP-2.3.3-16",
                        "It stops asking after three requests.",
                        asking(3)),
                new Fault(
                        "announcement-is-request",
                        "AMP-2.3.3-17",
                        "It takes any HELLO without a destination for a request.",
                        misreading(
                                HELLO,
                                hello -> hello.isAnnouncement() ? hello.readdressed(UNSPECIFIED, UNSPECIFIED) : hello)),
                new Fault(
                        "announcement-unanswered",
                        "AMP-2.3.3-18",
                        "It notes an announcement, but does not answer it.",
                        incoming(
                                (device, message) ->
                                        message.isAnnouncement() && device.own().isValid(),
                                (device, link, hello) ->
                                        device.feed(link, hello.readdressed(hello.source(), device.own())))),
                new Fault(
                        "never-announces",
                        "AMP-2.3.3-d4",
                        "It does not announce itself on a new link.",
                        withholding(Message::isAnnouncement)),
                new Fault(
                        "address-survives-reboot",
                        "AMP-2.3.3-d5",
                        "It restores its last assignment from storage after a reboot.",
                        addressSurvivesReboot()));
    }

    private static Build addressSurvivesReboot() {
        return hooked(() -> new Hooks() {
            @Override
            void in(Tamper device, int link, Message message) {
                if (message.is(POOL_ASSIGNED)) {
                    device.board
                            .storage()
                            .put("assignment", device.format.encode(message).hex());
                }
                super.in(device, link, message);
            }

            @Override
            void starting(Tamper device) {
                super.starting(device);
                device.format
                        .read(Bytes.fromHex(device.board.storage().getOrDefault("assignment", "")))
                        .ifPresent(stored -> {
                            device.feed(
                                    0, new PoolList(POOL_ADVERTISEMENT, stored.source(), UNSPECIFIED, stored.pools()));
                            device.linksBut(0)
                                    .forEach(link -> device.feed(
                                            link,
                                            new PoolList(POOL_ADVERTISEMENT, UNSPECIFIED, UNSPECIFIED, List.of())));
                            device.feed(0, stored);
                        });
            }
        });
    }

    private static Build initialNodeAsks() {
        return hooked(() -> new Hooks() {
            @Override
            void starting(Tamper device) {
                super.starting(device);
                if (device.own().isValid()) {
                    device.links().forEach(link -> device.emit(link, new Signal(HELLO, UNSPECIFIED, UNSPECIFIED)));
                }
            }
        });
    }

    private static Build needsEveryAnswer() {
        return hooked(() -> new Hooks() {
            private final Set<Integer> answered = new HashSet<>();

            @Override
            void in(Tamper device, int link, Message message) {
                answered.add(link);
                super.in(device, link, message);
            }

            @Override
            void out(Tamper device, int link, Message message) {
                if (!message.is(POOL_ACCEPTED) || answered.containsAll(device.links())) {
                    super.out(device, link, message);
                }
            }
        });
    }

    private static Build joinsOnAcceptance() {
        return hooked(() -> new Hooks() {
            private final Map<Integer, Message> offers = new HashMap<>();

            @Override
            void in(Tamper device, int link, Message message) {
                if (message.is(POOL_ADVERTISEMENT)) {
                    offers.put(link, message);
                }
                super.in(device, link, message);
            }

            @Override
            void out(Tamper device, int link, Message message) {
                super.out(device, link, message);
                Message offer = offers.get(link);
                if (message.is(POOL_ACCEPTED) && offer != null) {
                    device.timers.after(0, () -> device.feed(link, assignmentOf(offer)));
                }
            }
        });
    }

    private static Build withdrawalCompletes() {
        return hooked(() -> new Hooks() {
            private final Map<Integer, Message> offers = new HashMap<>();

            @Override
            void in(Tamper device, int link, Message message) {
                Message earlier = message.is(POOL_ADVERTISEMENT) ? offers.put(link, message) : null;
                super.in(
                        device,
                        link,
                        earlier != null
                                        && !earlier.pools().isEmpty()
                                        && message.pools().isEmpty()
                                ? assignmentOf(earlier)
                                : message);
            }
        });
    }

    private static Build asking(int times) {
        return hooked(() -> new Hooks() {
            private final Map<Integer, Integer> requests = new HashMap<>();

            @Override
            void reporting(Tamper device, String event, Fields fields) {
                if (device.own().isAssignable()) {
                    requests.clear();
                }
                super.reporting(device, event, fields);
            }

            @Override
            void out(Tamper device, int link, Message message) {
                if (!message.isRequest() || requests.merge(link, 1, Integer::sum) <= times) {
                    super.out(device, link, message);
                }
            }
        });
    }

    private static Message assignmentOf(Message offer) {
        return new PoolList(POOL_ASSIGNED, offer.source(), offer.destination(), offer.pools());
    }
}
