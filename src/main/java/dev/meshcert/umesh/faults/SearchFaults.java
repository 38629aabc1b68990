package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.Specimen.designed;
import static dev.meshcert.umesh.faults.Specimen.each;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Platform;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Events;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.stack.Design;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Defects in a node's own route discoveries. */
public final class SearchFaults {
    private SearchFaults() {}

    public static List<Fault> all() {
        return List.of(
                new Fault(
                        "one-constraint-only",
                        "UMESH-DISCOVERY-d1",
                        "sends only the first constraint that it is asked for",
                        Specimen.acting(
                                Actions.DISCOVER,
                                fields -> fields.with(
                                        Field.CONSTRAINTS,
                                        fields.list(Field.CONSTRAINTS).stream()
                                                .findFirst()
                                                .orElse("")))),
                new Fault(
                        "constant-request-id",
                        "UMESH-DISCOVERY-d2",
                        "gives every request the same id",
                        designed(new Design() {
                            @Override
                            public long drawRequestId(Platform platform) {
                                return 1;
                            }
                        })),
                new Fault(
                        "request-id-from-address",
                        "UMESH-DISCOVERY-d2",
                        "derives the id of a request from the address that it seeks",
                        Specimen.sending(each(
                                Request.class,
                                request -> request.constraints().stream().anyMatch(each -> each.value() > 0)
                                        ? request
                                        : new Request(
                                                Integer.toUnsignedLong(
                                                        request.address().hashCode()),
                                                request.address(),
                                                request.constraints())))),
                new Fault(
                        "no-back-off",
                        "UMESH-DISCOVERY-d3",
                        "repeats a search at a steady pace",
                        designed(new Design() {
                            @Override
                            public long searchWait(int attempt) {
                                return super.searchWait(0);
                            }
                        })),
                new Fault(
                        "floods-at-once",
                        "UMESH-DISCOVERY-d4",
                        "searches the whole mesh from the first attempt",
                        designed(new Design() {
                            @Override
                            public long searchRadius(int attempt) {
                                return 128;
                            }
                        })),
                new Fault(
                        "one-byte-route-label",
                        "UMESH-DISCOVERY-d5",
                        "keeps only the low byte of its route's label",
                        Specimen.reporting(
                                Events.ROUTE,
                                fields -> Optional.of(fields.with(Field.LABEL, fields.number(Field.LABEL) & 0xff)))),
                new Fault(
                        "two-byte-route-label",
                        "UMESH-DISCOVERY-d5",
                        "keeps 16 bits of its route's label",
                        Specimen.reporting(
                                Events.ROUTE,
                                fields -> Optional.of(fields.with(Field.LABEL, fields.number(Field.LABEL) & 0xffff)))),
                new Fault(
                        "forwards-own-request",
                        "UMESH-DISCOVERY-d6",
                        "forwards its own request when it comes back",
                        Specimen.tapped(ForgetsOwnRequests::new)),
                new Fault(
                        "gives-up-silently",
                        "UMESH-DISCOVERY-d7",
                        "never tells its application that a search failed",
                        Specimen.reporting(Events.NO_ROUTE, fields -> Optional.empty())));
    }

    /** Floods each id that the stack has sent once more, when it first comes back. */
    private static final class ForgetsOwnRequests extends Tap {
        private final Set<Long> heard = new HashSet<>();
        private final Set<Long> own = new HashSet<>();

        ForgetsOwnRequests(Wiring wiring) {
            super(wiring);
        }

        @Override
        void sent(Bytes frame) {
            message(frame, Request.class)
                    .map(Request::id)
                    .filter(id -> !heard.contains(id))
                    .ifPresent(own::add);
            super.sent(frame);
        }

        @Override
        void received(Bytes frame) {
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
}
