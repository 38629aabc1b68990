package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.FaultyParts.builtOf;
import static dev.meshcert.umesh.faults.FaultyParts.drawingIds;
import static dev.meshcert.umesh.faults.FaultyParts.stored;
import static dev.meshcert.umesh.faults.MessageEdits.addingHops;
import static dev.meshcert.umesh.faults.MessageEdits.cutAddress;
import static dev.meshcert.umesh.faults.MessageEdits.withId;
import static dev.meshcert.umesh.faults.Tampers.acting;
import static dev.meshcert.umesh.faults.Tampers.masking;
import static dev.meshcert.umesh.faults.Tampers.onNewTid;
import static dev.meshcert.umesh.faults.Tampers.reporting;
import static dev.meshcert.umesh.faults.Tampers.sending;
import static dev.meshcert.umesh.faults.Tampers.tampered;

import dev.meshcert.device.Fields;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.stack.Parts;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Defects in "Route discovery process". */
final class DiscoveryFaults {
    private DiscoveryFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("UMESH-DISCOVERY-d1");
        faults.add("one-constraint-only", "sends only the first constraint that it is asked for")
                .as(acting(
                        Actions.DISCOVER,
                        fields -> fields.with(
                                Field.CONSTRAINTS,
                                fields.find(Field.CONSTRAINTS).orElse("").replaceFirst(",.*", ""))));
        faults.add("retry-without-constraints", "leaves the constraints out of its further attempts")
                .as(retrying(request -> request.with(List.of())));
        faults.add("sends-two-byte-thresholds", "sends 16 bits of a threshold")
                .as(sending(Request.class, MessageEdits::shortThresholds));

        faults.breaking("UMESH-DISCOVERY-d2");
        faults.add("constant-request-id", "gives every request the same id").as(drawingIds(platform -> 1));
        faults.add("request-id-from-address", "derives the id of a request from the address that it seeks")
                .as(sending(
                        Request.class,
                        request -> request.constraints().stream().anyMatch(each -> each.value() > 0)
                                ? request
                                : withId(
                                        request,
                                        Integer.toUnsignedLong(request.address().hashCode()))));
        faults.add("one-byte-request-ids", "counts its request ids in one byte").as(countingIdsInRam(0xff));

        faults.breaking("UMESH-DISCOVERY-d3");
        faults.add("no-back-off", "repeats a search at a steady pace").as(builtOf(new Parts() {
            @Override
            public long searchWait(int attempt) {
                return super.searchWait(0);
            }
        }));
        faults.add("retry-cuts-address", "keeps 16 bytes of the address for its further attempts")
                .as(retrying(request -> cutAddress(request, 16)));

        faults.breaking("UMESH-DISCOVERY-d4");
        faults.add("floods-at-once", "searches the whole mesh from the first attempt")
                .as(builtOf(new Parts() {
                    @Override
                    public long searchRadius(int attempt) {
                        return 128;
                    }
                }));

        faults.breaking("UMESH-DISCOVERY-d5");
        faults.add("one-byte-route-label", "keeps only the low byte of its route's label")
                .as(reporting(Events.ROUTE, masking(Field.LABEL, 0xff)));
        faults.add("two-byte-route-label", "keeps 16 bits of its route's label")
                .as(reporting(Events.ROUTE, masking(Field.LABEL, 0xffff)));
        faults.add("route-for-latest-search", "takes any reply for the answer to its latest search")
                .as(tampered(() -> new UmeshTamper() {
                    private String latest = "";

                    @Override
                    protected void acted(String action, Fields fields) {
                        latest = action.equals(Actions.DISCOVER) ? fields.text(Field.ADDRESS) : latest;
                        super.acted(action, fields);
                    }

                    @Override
                    protected void reported(String event, Fields fields) {
                        super.reported(event, event.equals(Events.ROUTE) ? fields.with(Field.ADDRESS, latest) : fields);
                    }
                }));
        faults.add("retry-id-not-noted", "does not know the ids of its further attempts")
                .as(retrying(request -> withId(request, request.id() ^ 1)));
        faults.add("two-byte-first-hop", "keeps 16 bits of its own route's next hop")
                .as(reporting(Events.ROUTE, masking(Field.DTID, 0xffff)));

        faults.breaking("UMESH-DISCOVERY-d6");
        faults.add("forwards-own-request", "forwards its own request when it comes back")
                .as(tampered(() -> new UmeshTamper() {
                    private final Set<Long> heard = new HashSet<>();
                    private final Set<Long> sent = new HashSet<>();

                    @Override
                    protected void sent(TamperedPacket packet) {
                        packet.message(Request.class).map(Request::id).ifPresent(sent::add);
                        super.sent(packet);
                    }

                    @Override
                    protected void received(TamperedPacket packet) {
                        if (packet.carries(
                                Request.class, request -> heard.add(request.id()) && sent.contains(request.id()))) {
                            super.sent(packet.from(tid())
                                    .to(null)
                                    .changing(Request.class, request -> addingHops(request, 1)));
                        }
                        super.received(packet);
                    }
                }));

        faults.breaking("UMESH-DISCOVERY-d7");
        faults.add("gives-up-silently", "never tells its application that a search failed")
                .as(tampered(() -> new UmeshTamper() {
                    @Override
                    protected void reported(String event, Fields fields) {
                        if (!event.equals(Events.NO_ROUTE)) {
                            super.reported(event, fields);
                        }
                    }
                }));

        faults.breaking("UMESH-DISCOVERY-d8");
        faults.add("ids-restart-at-power-up", "counts its request ids from 1 at each power-up")
                .as(countingIdsInRam(Dialect.MAX_INTEGER));
    }

    /** Changes the requests that the stack sends when a timer fires. */
    private static DeviceRecipe retrying(UnaryOperator<Request> change) {
        return tampered(() -> new UmeshTamper() {
            private long lastInput;

            @Override
            protected void received(TamperedPacket packet) {
                lastInput = board().now();
                super.received(packet);
            }

            @Override
            protected void acted(String action, Fields fields) {
                lastInput = board().now();
                super.acted(action, fields);
            }

            @Override
            protected void sent(TamperedPacket packet) {
                super.sent(board().now() > lastInput ? packet.changing(Request.class, change) : packet);
            }
        });
    }

    private static DeviceRecipe countingIdsInRam(long mask) {
        return onNewTid(device -> {
                    if (device.tids.size() == 1) {
                        device.board().storage().clear();
                    }
                })
                .builtOf(drawingIds(platform -> stored(platform, 1, id -> id + 1) & mask)
                        .parts());
    }
}
