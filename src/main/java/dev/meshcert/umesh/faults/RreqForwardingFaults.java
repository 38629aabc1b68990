package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.FaultyParts.accumulating;
import static dev.meshcert.umesh.faults.FaultyParts.comparing;
import static dev.meshcert.umesh.faults.FaultyParts.passing;
import static dev.meshcert.umesh.faults.FaultyParts.ranking;
import static dev.meshcert.umesh.faults.MessageEdits.addingHops;
import static dev.meshcert.umesh.faults.MessageEdits.firstConstraints;
import static dev.meshcert.umesh.faults.MessageEdits.withId;
import static dev.meshcert.umesh.faults.Tampers.ignoring;
import static dev.meshcert.umesh.faults.Tampers.receiving;
import static dev.meshcert.umesh.faults.Tampers.sending;
import static dev.meshcert.umesh.faults.Tampers.sendingAtMost;
import static dev.meshcert.umesh.faults.Tampers.tampered;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.umesh.stack.Ranking;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Defects in "RREQ (route request) messages". */
final class RreqForwardingFaults {
    private RreqForwardingFaults() {}

    static void addTo(FaultList faults) {
        faults.breaking("UMESH-FORWARD-d1");
        faults.add("needs-a-constraint", "drops a request that has no constraints")
                .as(ignoring(Request.class, request -> request.constraints().isEmpty()));
        faults.add("four-constraints", "keeps the first four constraints of a request")
                .as(receiving(Request.class, request -> firstConstraints(request, 4)));
        faults.add("seven-constraints", "keeps the first seven constraints of a request")
                .as(receiving(Request.class, request -> firstConstraints(request, 7)));
        faults.add("short-request-ids", "keeps 28 bits of a request's id")
                .as(receiving(Request.class, request -> withId(request, request.id() & 0xfff_ffff)));
        faults.add("pending-table-fills-up", "has room for 32 requests, and never frees any")
                .as(sendingAtMost(32, Request.class, any -> "in all"));

        faults.breaking("UMESH-FORWARD-d2");
        faults.add("at-most-excludes-equal", "reads \"at most\" as \"less than\"")
                .as(excludingEqual(Constraint.Function.AT_MOST));
        faults.add("at-least-excludes-equal", "reads \"at least\" as \"more than\"")
                .as(excludingEqual(Constraint.Function.AT_LEAST));
        faults.add("first-threshold-only", "checks only the first threshold of a request")
                .as(checkingThresholds(1));
        faults.add("two-thresholds-only", "checks only the first two thresholds of a request")
                .as(checkingThresholds(2));
        faults.add("threshold-0-is-none", "reads a threshold of 0 as no limit")
                .as(passing((each, passes) -> passes || each.threshold() == 0));
        faults.add("two-byte-thresholds", "keeps 16 bits of a threshold that it receives")
                .as(receiving(Request.class, MessageEdits::shortThresholds));

        faults.breaking("UMESH-FORWARD-d3");
        faults.add("maximum-as-minimum", "prefers the lower value under \"maximum\" too")
                .as(ranking(new Ranking() {
                    @Override
                    public long gain(Constraint copy, Constraint saved) {
                        return hasThreshold(copy) ? 0 : saved.value() - copy.value();
                    }
                }));
        faults.add("compares-low-bytes", "compares the low bytes of two values").as(comparing(value -> value & 0xff));
        faults.add("compares-signed-values", "compares two values as signed 32-bit numbers")
                .as(comparing(value -> (int) value));
        faults.add("three-copies-only", "forwards at most three copies of a request")
                .as(sendingAtMost(
                        3,
                        Request.class,
                        packet -> packet.message(Request.class).map(Request::id)));

        faults.breaking("UMESH-FORWARD-d4");
        faults.add("compares-from-the-end", "compares constraints from the last to the first")
                .as(ranking(new Ranking() {
                    @Override
                    public boolean improves(List<Constraint> copy, List<Constraint> saved) {
                        return super.improves(reversed(copy), reversed(saved));
                    }
                }));
        faults.add("any-gain-suffices", "forwards a copy that is better in any constraint")
                .as(ranking(new Ranking() {
                    @Override
                    public boolean improves(List<Constraint> copy, List<Constraint> saved) {
                        return passesAll(copy)
                                && (!passesAll(saved)
                                        || IntStream.range(0, Math.min(copy.size(), saved.size()))
                                                .anyMatch(i -> gain(copy.get(i), saved.get(i)) > 0));
                    }
                }));

        faults.breaking("UMESH-FORWARD-d5");
        faults.add("hop-limit-not-counted", "adds no hop to a count that has a threshold")
                .as(accumulating(Metric.HOPS, RreqForwardingFaults::hasThreshold, (hops, link) -> hops));
        faults.add("cost-overflows", "lets a cost pass 127")
                .as(accumulating(Metric.COST, (cost, link) -> Math.min(255, cost + link.cost())));
        faults.add("cost-limit-overflows", "lets a cost that has a threshold pass 127")
                .as(accumulating(
                        Metric.COST,
                        RreqForwardingFaults::hasThreshold,
                        (cost, link) -> Math.min(255, cost + link.cost())));
        faults.add("cost-wraps", "keeps seven bits of a cost")
                .as(accumulating(Metric.COST, (cost, link) -> (cost + link.cost()) & 0x7f));
        faults.add("one-byte-hop-count", "counts hops in one byte")
                .as(accumulating(Metric.HOPS, (hops, link) -> (hops + 1) & 0xff));
        faults.add("no-hop-for-long-addresses", "adds no hop to a request for an address of over 32 bytes")
                .as(sending(
                        Request.class, request -> request.address().length() > 32 ? addingHops(request, -1) : request));

        faults.breaking("UMESH-FORWARD-d6");
        faults.add("last-link-bandwidth", "puts the last link's bandwidth in place of the path's")
                .as(accumulating(Metric.BANDWIDTH, each -> each.value() < 100, (bandwidth, link) -> link.bandwidth()));
        faults.add("forwards-equal-copies", "forwards a copy that is no better").as(ranking(new Ranking() {
            @Override
            public boolean improves(List<Constraint> copy, List<Constraint> saved) {
                return copy.equals(saved) || super.improves(copy, saved);
            }
        }));

        faults.breaking("UMESH-FORWARD-d8");
        faults.add("cost-not-added", "passes a cost on as it came")
                .as(accumulating(Metric.COST, (cost, link) -> Math.min(cost, Metric.MAX_COST)));

        faults.breaking("UMESH-FORWARD-d7");
        faults.add("cut-request-blocks-id", "notes the id of a request before it finds it cut short")
                .as(notingIdFirst(Request.class, Request::id));
        faults.add("cut-reply-closes-request", "closes a request before it finds the reply cut short")
                .as(notingIdFirst(Reply.class, Reply::id));
    }

    private static boolean hasThreshold(Constraint constraint) {
        return constraint.function().hasThreshold();
    }

    private static List<Constraint> reversed(List<Constraint> constraints) {
        List<Constraint> copy = new ArrayList<>(constraints);
        Collections.reverse(copy);
        return copy;
    }

    private static DeviceRecipe excludingEqual(Constraint.Function function) {
        return passing((each, passes) -> passes && !(each.function() == function && each.value() == each.threshold()));
    }

    private static DeviceRecipe checkingThresholds(int most) {
        return ranking(new Ranking() {
            @Override
            public boolean passesAll(List<Constraint> constraints) {
                return constraints.stream()
                        .filter(RreqForwardingFaults::hasThreshold)
                        .limit(most)
                        .allMatch(this::passes);
            }
        });
    }

    /** Drops the requests with the id of a message that lacked its last byte. */
    private static <M extends RoutingMessage> DeviceRecipe notingIdFirst(Class<M> type, Function<M, Long> id) {
        return tampered(() -> new UmeshTamper() {
            private final Set<Long> blocked = new HashSet<>();

            @Override
            protected void received(TamperedPacket packet) {
                if (!packet.carries(type)) {
                    TamperedPacket completed = packet.withData(packet.data().concat(Bytes.zeros(1)));
                    completed.message(type).map(id).ifPresent(blocked::add);
                }
                if (!packet.carries(Request.class, request -> blocked.contains(request.id()))) {
                    super.received(packet);
                }
            }
        });
    }
}
