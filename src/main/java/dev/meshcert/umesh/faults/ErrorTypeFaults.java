package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.DeviceRecipe.dropping;
import static dev.meshcert.umesh.faults.DeviceRecipe.each;
import static dev.meshcert.umesh.faults.DeviceRecipe.sending;
import static dev.meshcert.umesh.faults.DeviceRecipe.tampered;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
import dev.meshcert.umesh.wire.Header;
import dev.meshcert.umesh.wire.Mode;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.RouteError;
import dev.meshcert.umesh.wire.Tid;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Defects in "Route error types". */
final class ErrorTypeFaults {
    private ErrorTypeFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "invalid-label-unnamed",
                        "UMESH-ERRTYPE-1",
                        "reports an invalid label without a label",
                        withoutLabels(RouteError.INVALID_LABEL)),
                new Fault(
                        "broken-link-unnamed",
                        "UMESH-ERRTYPE-2",
                        "reports a broken link without a label",
                        withoutLabels(RouteError.BROKEN_LINK)),
                new Fault(
                        "empty-error-for-idle-link",
                        "UMESH-ERRTYPE-2",
                        "broadcasts an error without labels for a link that no route uses",
                        DeviceRecipe.tampered(ReportsIdleLinks::new)),
                new Fault(
                        "one-byte-error-label",
                        "UMESH-ERRTYPE-d1",
                        "names an invalid label by its low byte",
                        DeviceRecipe.acting(
                                Actions.LABELLED_DATA,
                                fields -> fields.with(Field.LABEL, fields.number(Field.LABEL) & 0xff))),
                new Fault(
                        "silent-on-invalid-label",
                        "UMESH-ERRTYPE-d1",
                        "drops data with an unknown label without a word",
                        sending(dropping(RouteError.class, error -> error.error() == RouteError.INVALID_LABEL))),
                new Fault(
                        "one-error-only",
                        "UMESH-ERRTYPE-d1",
                        "reports an invalid label once, and never again",
                        SharedFlaws.limiting(RouteError.class, RouteError::error, 1)),
                new Fault(
                        "two-byte-error-destination",
                        "UMESH-ERRTYPE-d1",
                        "keeps 16 bits of the TID that an error goes to",
                        SharedFlaws.shortDestination(RouteError.class)),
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
                        tampered(TellsOnce::new)),
                new Fault(
                        "eight-labels-in-errors",
                        "UMESH-ERRTYPE-d2",
                        "names at most eight labels when a link breaks",
                        SharedFlaws.limitingTo(RouteError.class, 8)),
                new Fault(
                        "two-byte-lost-neighbour",
                        "UMESH-ERRTYPE-d2",
                        "keeps 16 bits of the TID whose link broke",
                        DeviceRecipe.acting(Actions.NEIGHBOUR_LOST, fields -> SharedFlaws.low16(fields, Field.TID))),
                new Fault(
                        "route-into-dead-link",
                        "UMESH-ERRTYPE-d2",
                        "once it has eight routes, looks at only the latest when a link breaks",
                        DeviceRecipe.tampered(() -> new PacketTamper() {
                            private final List<Tid> nextHops = new ArrayList<>();

                            @Override
                            protected void received(Bytes frame) {
                                message(frame, Reply.class)
                                        .flatMap(any -> header(frame))
                                        .ifPresent(header -> nextHops.add(header.stid()));
                                super.received(frame);
                            }

                            @Override
                            protected void acted(String action, Fields fields) {
                                if (!action.equals(Actions.NEIGHBOUR_LOST)
                                        || nextHops.size() < 8
                                        || nextHops.get(nextHops.size() - 1).equals(Formats.tid(fields, Field.TID))) {
                                    super.acted(action, fields);
                                }
                            }
                        })));
    }

    private static final class TellsOnce extends PacketTamper {
        private final Set<Tid> told = new HashSet<>();

        @Override
        protected void acted(String action, Fields fields) {
            told.clear();
            super.acted(action, fields);
        }

        @Override
        protected void sent(Bytes frame) {
            if (message(frame, RouteError.class).isEmpty()
                    || told.add(header(frame).orElseThrow().dtid())) {
                super.sent(frame);
            }
        }
    }

    private static DeviceRecipe withoutLabels(int code) {
        return sending(
                each(RouteError.class, error -> error.error() == code ? new RouteError(code, List.of()) : error));
    }

    private static final class ReportsIdleLinks extends PacketTamper {
        private int frames;

        @Override
        protected void acted(String action, Fields fields) {
            int before = frames;
            super.acted(action, fields);
            if (action.equals(Actions.NEIGHBOUR_LOST) && frames == before) {
                Packet empty = new Packet(Header.of(Mode.CRC16, parts().uorpL3(), null, tid()), Bytes.EMPTY);
                encode(carrying(empty, new RouteError(RouteError.BROKEN_LINK, List.of())))
                        .ifPresent(super::sent);
            }
        }

        @Override
        protected void sent(Bytes frame) {
            frames++;
            super.sent(frame);
        }
    }
}
