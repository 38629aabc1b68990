package dev.meshcert.umesh.faults;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Defects in what a node remembers of discoveries, routes and errors. */
public final class TableFaults {
    private TableFaults() {}

    public static List<Fault> all() {
        return List.of(
                new Fault(
                        "pending-table-fills-up",
                        "UMESH-FORWARD-d1",
                        "has room for 32 requests, and never frees any",
                        limiting(Request.class, request -> "any", 32)),
                new Fault(
                        "three-copies-only",
                        "UMESH-FORWARD-d3",
                        "forwards at most three copies of a request",
                        limiting(Request.class, Request::id, 3)),
                new Fault(
                        "one-answer-only",
                        "UMESH-RREP-d1",
                        "sends each neighbour one reply, and never another",
                        limitingTo(Reply.class, 1)),
                new Fault(
                        "one-error-only",
                        "UMESH-ERRTYPE-d1",
                        "reports an invalid label once, and never again",
                        limiting(RouteError.class, RouteError::error, 1)),
                new Fault(
                        "eight-labels-in-errors",
                        "UMESH-ERRTYPE-d2",
                        "names at most eight labels when a link breaks",
                        limitingTo(RouteError.class, 8)),
                new Fault(
                        "cut-request-blocks-id",
                        "UMESH-FORWARD-d7",
                        "notes the id of a request before it finds it cut short",
                        notingIdFirst(Request.class, Request::id)),
                new Fault(
                        "cut-reply-closes-request",
                        "UMESH-FORWARD-d7",
                        "closes a request before it finds the reply cut short",
                        notingIdFirst(Reply.class, Reply::id)),
                new Fault(
                        "reply-closes-all",
                        "UMESH-RREP-d4",
                        "forwards no copy of any request once a reply has passed",
                        Specimen.tapped(ClosesAll::new)),
                new Fault(
                        "route-for-latest-search",
                        "UMESH-DISCOVERY-d5",
                        "takes any reply for the answer to its latest search",
                        Specimen.tapped(wiring -> new Tap(wiring) {
                            private String latest = "";

                            @Override
                            void acted(String action, Fields fields) {
                                latest = action.equals(Actions.DISCOVER) ? fields.text(Field.ADDRESS) : latest;
                                super.acted(action, fields);
                            }

                            @Override
                            void reported(String event, Fields fields) {
                                super.reported(
                                        event,
                                        event.equals(Events.ROUTE) ? fields.with(Field.ADDRESS, latest) : fields);
                            }
                        })),
                new Fault(
                        "retry-id-not-noted",
                        "UMESH-DISCOVERY-d5",
                        "does not know the ids of its further attempts",
                        retrying(request -> new Request(request.id() ^ 1, request.address(), request.constraints()))),
                new Fault(
                        "retry-cuts-address",
                        "UMESH-DISCOVERY-d3",
                        "keeps 16 bytes of the address for its further attempts",
                        retrying(request -> new Request(
                                request.id(),
                                request.address()
                                        .slice(0, Math.min(16, request.address().length())),
                                request.constraints()))),
                new Fault(
                        "retry-without-constraints",
                        "UMESH-DISCOVERY-d1",
                        "leaves the constraints out of its further attempts",
                        retrying(request -> request.with(List.of()))),
                new Fault(
                        "empty-error-for-idle-link",
                        "UMESH-ERRTYPE-2",
                        "broadcasts an error without labels for a link that no route uses",
                        Specimen.tapped(ReportsIdleLinks::new)));
    }

    /** Sends only so many messages of a type for each value of a key. */
    private static <M extends RoutingMessage> Specimen limiting(Class<M> type, Function<M, Object> key, int most) {
        return limiting((tap, frame) -> tap.message(frame, type).map(key), most);
    }

    private static Specimen limiting(BiFunction<Tap, Bytes, Optional<Object>> key, int most) {
        return Specimen.tapped(wiring -> new Tap(wiring) {
            private final Map<Object, Integer> counts = new HashMap<>();

            @Override
            void sent(Bytes frame) {
                if (key.apply(this, frame)
                                .map(each -> counts.merge(each, 1, Integer::sum))
                                .orElse(0)
                        <= most) {
                    super.sent(frame);
                }
            }
        });
    }

    /** Sends each neighbour only so many messages of a type. */
    private static Specimen limitingTo(Class<? extends RoutingMessage> type, int most) {
        return limiting(
                (tap, frame) -> tap.message(frame, type)
                        .flatMap(any -> tap.header(frame))
                        .map(Header::dtid),
                most);
    }

    /** Changes the requests that the stack sends when a timer fires. */
    private static Specimen retrying(Function<Request, RoutingMessage> change) {
        return Specimen.tapped(wiring -> new Tap(wiring) {
            private long lastInput;

            @Override
            void received(Bytes frame) {
                lastInput = wiring.platform().now();
                super.received(frame);
            }

            @Override
            void acted(String action, Fields fields) {
                lastInput = wiring.platform().now();
                super.acted(action, fields);
            }

            @Override
            void sent(Bytes frame) {
                super.sent(packet(frame)
                        .filter(any -> wiring.platform().now() > lastInput)
                        .flatMap(packet -> Specimen.each(Request.class, change).apply(this, packet))
                        .flatMap(this::encode)
                        .orElse(frame));
            }
        });
    }

    /** Drops the requests with the id of a message that lacked its last byte. */
    private static <M extends RoutingMessage> Specimen notingIdFirst(Class<M> type, Function<M, Long> id) {
        return Specimen.tapped(wiring -> new Tap(wiring) {
            private final Set<Long> blocked = new HashSet<>();

            @Override
            void received(Bytes frame) {
                if (message(frame, type).isEmpty()) {
                    packet(frame)
                            .flatMap(cut -> message(
                                    new Packet(cut.header(), cut.payload().concat(Bytes.zeros(1))), type))
                            .map(id)
                            .ifPresent(blocked::add);
                }
                if (message(frame, Request.class)
                        .filter(request -> blocked.contains(request.id()))
                        .isEmpty()) {
                    super.received(frame);
                }
            }
        });
    }

    private static final class ClosesAll extends Tap {
        private final Set<Long> seen = new HashSet<>();
        private final Set<Long> closed = new HashSet<>();

        ClosesAll(Wiring wiring) {
            super(wiring);
        }

        @Override
        void sent(Bytes frame) {
            message(frame, Reply.class).ifPresent(any -> closed.addAll(seen));
            Optional<Long> id = message(frame, Request.class).map(Request::id);
            id.ifPresent(seen::add);
            if (id.filter(closed::contains).isEmpty()) {
                super.sent(frame);
            }
        }
    }

    private static final class ReportsIdleLinks extends Tap {
        private int frames;

        ReportsIdleLinks(Wiring wiring) {
            super(wiring);
        }

        @Override
        void acted(String action, Fields fields) {
            int before = frames;
            super.acted(action, fields);
            if (action.equals(Actions.NEIGHBOUR_LOST) && frames == before) {
                Packet empty = new Packet(Header.of(Mode.CRC16, wiring.design().uorpL3(), null, tid()), Bytes.EMPTY);
                encode(carrying(empty, new RouteError(RouteError.BROKEN_LINK, List.of())))
                        .ifPresent(super::sent);
            }
        }

        @Override
        void sent(Bytes frame) {
            frames++;
            super.sent(frame);
        }
    }
}
