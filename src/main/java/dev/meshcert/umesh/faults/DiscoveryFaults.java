package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.DeviceRecipe.designed;
import static dev.meshcert.umesh.faults.DeviceRecipe.each;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.device.Platform;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.stack.Parts;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Defects in "Route discovery process". */
final class DiscoveryFaults {
    private DiscoveryFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "one-constraint-only",
                        "UMESH-DISCOVERY-d1",
                        "sends only the first constraint that it is asked for",
                        DeviceRecipe.acting(
                                Actions.DISCOVER,
                                fields -> fields.with(
                                        Field.CONSTRAINTS,
                                        fields.list(Field.CONSTRAINTS).stream()
                                                .findFirst()
                                                .orElse("")))),
                new Fault(
                        "retry-without-constraints",
                        "UMESH-DISCOVERY-d1",
                        "leaves the constraints out of its further attempts",
                        retrying(request -> request.with(List.of()))),
                new Fault(
                        "sends-two-byte-thresholds",
                        "UMESH-DISCOVERY-d1",
                        "sends 16 bits of a threshold",
                        DeviceRecipe.sending(SharedFlaws.SHORT_THRESHOLDS)),
                new Fault(
                        "constant-request-id",
                        "UMESH-DISCOVERY-d2",
                        "gives every request the same id",
                        designed(new Parts() {
                            @Override
                            public long drawRequestId(Platform platform) {
                                return 1;
                            }
                        })),
                new Fault(
                        "request-id-from-address",
                        "UMESH-DISCOVERY-d2",
                        "derives the id of a request from the address that it seeks",
                        DeviceRecipe.sending(each(
                                Request.class,
                                request -> request.constraints().stream().anyMatch(each -> each.value() > 0)
                                        ? request
                                        : new Request(
                                                Integer.toUnsignedLong(
                                                        request.address().hashCode()),
                                                request.address(),
                                                request.constraints())))),
                new Fault(
                        "one-byte-request-ids",
                        "UMESH-DISCOVERY-d2",
                        "counts its request ids in one byte",
                        countingIds(0xff)),
                new Fault(
                        "no-back-off", "UMESH-DISCOVERY-d3", "repeats a search at a steady pace", designed(new Parts() {
                            @Override
                            public long searchWait(int attempt) {
                                return super.searchWait(0);
                            }
                        })),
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
                        "floods-at-once",
                        "UMESH-DISCOVERY-d4",
                        "searches the whole mesh from the first attempt",
                        designed(new Parts() {
                            @Override
                            public long searchRadius(int attempt) {
                                return 128;
                            }
                        })),
                new Fault(
                        "one-byte-route-label",
                        "UMESH-DISCOVERY-d5",
                        "keeps only the low byte of its route's label",
                        DeviceRecipe.reporting(
                                Events.ROUTE,
                                fields -> Optional.of(fields.with(Field.LABEL, fields.number(Field.LABEL) & 0xff)))),
                new Fault(
                        "two-byte-route-label",
                        "UMESH-DISCOVERY-d5",
                        "keeps 16 bits of its route's label",
                        DeviceRecipe.reporting(
                                Events.ROUTE,
                                fields -> Optional.of(fields.with(Field.LABEL, fields.number(Field.LABEL) & 0xffff)))),
                new Fault(
                        "route-for-latest-search",
                        "UMESH-DISCOVERY-d5",
                        "takes any reply for the answer to its latest search",
                        DeviceRecipe.tampered(() -> new PacketTamper() {
                            private String latest = "";

                            @Override
                            protected void acted(String action, Fields fields) {
                                latest = action.equals(Actions.DISCOVER) ? fields.text(Field.ADDRESS) : latest;
                                super.acted(action, fields);
                            }

                            @Override
                            protected void reported(String event, Fields fields) {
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
                        "two-byte-first-hop",
                        "UMESH-DISCOVERY-d5",
                        "keeps 16 bits of its own route's next hop",
                        DeviceRecipe.reporting(
                                Events.ROUTE, fields -> Optional.of(SharedFlaws.low16(fields, Field.DTID)))),
                new Fault(
                        "forwards-own-request",
                        "UMESH-DISCOVERY-d6",
                        "forwards its own request when it comes back",
                        DeviceRecipe.tampered(ForgetsOwnRequests::new)),
                new Fault(
                        "gives-up-silently",
                        "UMESH-DISCOVERY-d7",
                        "never tells its application that a search failed",
                        DeviceRecipe.reporting(Events.NO_ROUTE, fields -> Optional.empty())),
                new Fault(
                        "ids-restart-at-power-up",
                        "UMESH-DISCOVERY-d8",
                        "counts its request ids from 1 at each power-up",
                        countingIds(Dialect.MAX_INTEGER)));
    }

    /** Floods each id that the stack has sent once more, when it first comes back. */
    private static final class ForgetsOwnRequests extends PacketTamper {
        private final Set<Long> heard = new HashSet<>();
        private final Set<Long> own = new HashSet<>();

        @Override
        protected void sent(Bytes frame) {
            message(frame, Request.class)
                    .map(Request::id)
                    .filter(id -> !heard.contains(id))
                    .ifPresent(own::add);
            super.sent(frame);
        }

        @Override
        protected void received(Bytes frame) {
            if (message(frame, Request.class)
                    .filter(request -> heard.add(request.id()) && own.contains(request.id()))
                    .isPresent()) {
                packet(frame)
                        .map(packet -> readdressed(packet, null))
                        .flatMap(this::encode)
                        .ifPresent(super::sent);
            }
            super.received(frame);
        }
    }

    /** Changes the requests that the stack sends when a timer fires. */
    private static DeviceRecipe retrying(Function<Request, RoutingMessage> change) {
        return DeviceRecipe.tampered(() -> new PacketTamper() {
            private long lastInput;

            @Override
            protected void received(Bytes frame) {
                lastInput = board().now();
                super.received(frame);
            }

            @Override
            protected void acted(String action, Fields fields) {
                lastInput = board().now();
                super.acted(action, fields);
            }

            @Override
            protected void sent(Bytes frame) {
                super.sent(packet(frame)
                        .filter(any -> board().now() > lastInput)
                        .flatMap(packet ->
                                DeviceRecipe.each(Request.class, change).apply(this, packet))
                        .flatMap(this::encode)
                        .orElse(frame));
            }
        });
    }

    /** The count is in RAM. */
    private static DeviceRecipe countingIds(long mask) {
        return DeviceRecipe.tampered(() -> new PacketTamper() {
                    @Override
                    protected void started() {
                        board().storage().remove("id");
                    }
                })
                .of(new Parts() {
                    @Override
                    public long drawRequestId(Platform platform) {
                        return Long.parseLong(platform.storage()
                                        .merge("id", "1", (last, one) -> Long.toString(Long.parseLong(last) + 1)))
                                & mask;
                    }
                });
    }
}
