package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.Tampers.acting;
import static dev.meshcert.umesh.faults.Tampers.masking;
import static dev.meshcert.umesh.faults.Tampers.sending;
import static dev.meshcert.umesh.faults.Tampers.sendingAtMost;
import static dev.meshcert.umesh.faults.Tampers.sendingTo;
import static dev.meshcert.umesh.faults.Tampers.tampered;

import dev.meshcert.device.Fields;
import dev.meshcert.umesh.contract.Actions;
import dev.meshcert.umesh.contract.Field;
import dev.meshcert.umesh.contract.Formats;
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

    static void addTo(FaultList faults) {
        faults.breaking("UMESH-ERRTYPE-1");
        faults.add("invalid-label-unnamed", "reports an invalid label without a label")
                .as(withoutLabels(RouteError.INVALID_LABEL));

        faults.breaking("UMESH-ERRTYPE-2");
        faults.add("broken-link-unnamed", "reports a broken link without a label")
                .as(withoutLabels(RouteError.BROKEN_LINK));
        faults.add("empty-error-for-idle-link", "broadcasts an error without labels for a link that no route uses")
                .as(tampered(() -> new UmeshTamper() {
                    private boolean spoke;

                    @Override
                    protected void acted(String action, Fields fields) {
                        spoke = false;
                        super.acted(action, fields);
                        if (action.equals(Actions.NEIGHBOUR_LOST) && !spoke) {
                            super.sent(packet(null, new RouteError(RouteError.BROKEN_LINK, List.of())));
                        }
                    }

                    @Override
                    protected void sent(TamperedPacket packet) {
                        spoke = true;
                        super.sent(packet);
                    }
                }));

        faults.breaking("UMESH-ERRTYPE-d1");
        faults.add("one-byte-error-label", "names an invalid label by its low byte")
                .as(acting(Actions.LABELLED_DATA, masking(Field.LABEL, 0xff)));
        faults.add("silent-on-invalid-label", "drops data with an unknown label without a word")
                .as(tampered(() -> new UmeshTamper() {
                    @Override
                    protected void sent(TamperedPacket packet) {
                        if (!packet.carries(RouteError.class, error -> error.error() == RouteError.INVALID_LABEL)) {
                            super.sent(packet);
                        }
                    }
                }));
        faults.add("one-error-only", "reports an invalid label once, and never again")
                .as(sendingAtMost(
                        1,
                        RouteError.class,
                        packet -> packet.message(RouteError.class).map(RouteError::error)));
        faults.add("two-byte-error-destination", "keeps 16 bits of the TID that an error goes to")
                .as(sendingTo(RouteError.class, dtid -> new Tid(dtid.value() & 0xffff)));

        faults.breaking("UMESH-ERRTYPE-d2");
        faults.add("broken-link-as-invalid-label", "reports a broken link as error 0")
                .as(sending(RouteError.class, error -> new RouteError(RouteError.INVALID_LABEL, error.parameters())));
        faults.add("one-error-for-each-neighbour", "tells a previous hop of only one of its broken routes")
                .as(tampered(() -> new UmeshTamper() {
                    private final Set<Tid> told = new HashSet<>();

                    @Override
                    protected void acted(String action, Fields fields) {
                        told.clear();
                        super.acted(action, fields);
                    }

                    @Override
                    protected void sent(TamperedPacket packet) {
                        if (!packet.carries(RouteError.class) || told.add(packet.dtid())) {
                            super.sent(packet);
                        }
                    }
                }));
        faults.add("eight-labels-in-errors", "names at most eight labels when a link breaks")
                .as(sendingAtMost(8, RouteError.class, TamperedPacket::dtid));
        faults.add("two-byte-lost-neighbour", "keeps 16 bits of the TID whose link broke")
                .as(acting(Actions.NEIGHBOUR_LOST, masking(Field.TID, 0xffff)));
        faults.add("route-into-dead-link", "once it has eight routes, looks at only the latest when a link breaks")
                .as(tampered(() -> new UmeshTamper() {
                    private final List<Tid> nextHops = new ArrayList<>();

                    @Override
                    protected void received(TamperedPacket packet) {
                        packet.message(Reply.class).ifPresent(any -> nextHops.add(packet.stid()));
                        super.received(packet);
                    }

                    @Override
                    protected void acted(String action, Fields fields) {
                        if (!action.equals(Actions.NEIGHBOUR_LOST)
                                || nextHops.size() < 8
                                || nextHops.get(nextHops.size() - 1).equals(Formats.tid(fields, Field.TID))) {
                            super.acted(action, fields);
                        }
                    }
                }));
    }

    private static DeviceRecipe withoutLabels(int code) {
        return sending(RouteError.class, error -> error.error() == code ? new RouteError(code, List.of()) : error);
    }
}
