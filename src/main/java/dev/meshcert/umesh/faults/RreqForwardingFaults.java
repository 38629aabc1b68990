package dev.meshcert.umesh.faults;

import static dev.meshcert.umesh.faults.DeviceRecipe.each;
import static dev.meshcert.umesh.faults.DeviceRecipe.ranking;
import static dev.meshcert.umesh.faults.DeviceRecipe.receiving;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.protocol.Fault;
import dev.meshcert.umesh.stack.LinkQuality;
import dev.meshcert.umesh.stack.Ranking;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.Packet;
import dev.meshcert.umesh.wire.RoutingMessage;
import dev.meshcert.umesh.wire.RoutingMessage.Reply;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongBiFunction;
import java.util.stream.IntStream;

/** Defects in "RREQ (route request) messages". */
final class RreqForwardingFaults {
    private RreqForwardingFaults() {}

    static List<Fault> all() {
        return List.of(
                new Fault(
                        "needs-a-constraint",
                        "UMESH-FORWARD-d1",
                        "drops a request that has no constraints",
                        receiving(DeviceRecipe.dropping(
                                Request.class, request -> request.constraints().isEmpty()))),
                new Fault(
                        "four-constraints",
                        "UMESH-FORWARD-d1",
                        "keeps the first four constraints of a request",
                        receiving(each(
                                Request.class,
                                request -> request.with(
                                        request.constraints().stream().limit(4).toList())))),
                new Fault(
                        "short-request-ids",
                        "UMESH-FORWARD-d1",
                        "keeps 28 bits of a request's id",
                        receiving(each(
                                Request.class,
                                request -> new Request(
                                        request.id() & 0xfff_ffff, request.address(), request.constraints())))),
                new Fault(
                        "pending-table-fills-up",
                        "UMESH-FORWARD-d1",
                        "has room for 32 requests, and never frees any",
                        SharedFlaws.limiting(Request.class, request -> "any", 32)),
                new Fault(
                        "seven-constraints",
                        "UMESH-FORWARD-d1",
                        "keeps the first seven constraints of a request",
                        DeviceRecipe.receiving(DeviceRecipe.each(
                                Request.class,
                                request -> request.with(
                                        request.constraints().stream().limit(7).toList())))),
                new Fault(
                        "at-most-excludes-equal",
                        "UMESH-FORWARD-d2",
                        "reads \"at most\" as \"less than\"",
                        passing(each ->
                                each.function() != Constraint.Function.AT_MOST || each.value() != each.threshold())),
                new Fault(
                        "at-least-excludes-equal",
                        "UMESH-FORWARD-d2",
                        "reads \"at least\" as \"more than\"",
                        passing(each ->
                                each.function() != Constraint.Function.AT_LEAST || each.value() != each.threshold())),
                new Fault(
                        "first-threshold-only",
                        "UMESH-FORWARD-d2",
                        "checks only the first threshold of a request",
                        checkingThresholds(1)),
                new Fault(
                        "two-thresholds-only",
                        "UMESH-FORWARD-d2",
                        "checks only the first two thresholds of a request",
                        checkingThresholds(2)),
                new Fault(
                        "threshold-0-is-none",
                        "UMESH-FORWARD-d2",
                        "reads a threshold of 0 as no limit",
                        ranking(new Ranking() {
                            @Override
                            public boolean passes(Constraint constraint) {
                                return constraint.threshold() == 0 || super.passes(constraint);
                            }
                        })),
                new Fault(
                        "two-byte-thresholds",
                        "UMESH-FORWARD-d2",
                        "keeps 16 bits of a threshold that it receives",
                        DeviceRecipe.receiving(SharedFlaws.SHORT_THRESHOLDS)),
                new Fault(
                        "maximum-as-minimum",
                        "UMESH-FORWARD-d3",
                        "prefers the lower value under \"maximum\" too",
                        gaining((copy, saved) -> saved.value() - copy.value())),
                new Fault(
                        "compares-low-bytes",
                        "UMESH-FORWARD-d3",
                        "compares the low bytes of two values",
                        gaining((copy, saved) -> new Ranking()
                                .gain(copy.withValue(copy.value() & 0xff), saved.withValue(saved.value() & 0xff)))),
                new Fault(
                        "compares-signed-values",
                        "UMESH-FORWARD-d3",
                        "compares two values as signed 32-bit numbers",
                        gaining((copy, saved) -> new Ranking()
                                .gain(
                                        copy.withValue(copy.value() << 32 >> 32),
                                        saved.withValue(saved.value() << 32 >> 32)))),
                new Fault(
                        "three-copies-only",
                        "UMESH-FORWARD-d3",
                        "forwards at most three copies of a request",
                        SharedFlaws.limiting(Request.class, Request::id, 3)),
                new Fault(
                        "compares-from-the-end",
                        "UMESH-FORWARD-d4",
                        "compares constraints from the last to the first",
                        ranking(new Ranking() {
                            @Override
                            public boolean improves(List<Constraint> copy, List<Constraint> saved) {
                                return super.improves(reversed(copy), reversed(saved));
                            }
                        })),
                new Fault(
                        "any-gain-suffices",
                        "UMESH-FORWARD-d4",
                        "forwards a copy that is better in any constraint",
                        ranking(new Ranking() {
                            @Override
                            public boolean improves(List<Constraint> copy, List<Constraint> saved) {
                                return passesAll(copy)
                                        && (!passesAll(saved)
                                                || IntStream.range(0, Math.min(copy.size(), saved.size()))
                                                        .anyMatch(i -> gain(copy.get(i), saved.get(i)) > 0));
                            }
                        })),
                new Fault(
                        "hop-limit-not-counted",
                        "UMESH-FORWARD-d5",
                        "adds no hop to a count that has a threshold",
                        accumulating(
                                each -> each.type() == Metric.HOPS
                                        && each.function().hasThreshold(),
                                (each, link) -> each.value())),
                new Fault(
                        "cost-overflows",
                        "UMESH-FORWARD-d5",
                        "lets a cost pass 127",
                        accumulating(
                                each -> each.type() == Metric.COST,
                                (each, link) -> Math.min(255, each.value() + link.cost()))),
                new Fault(
                        "cost-limit-overflows",
                        "UMESH-FORWARD-d5",
                        "lets a cost that has a threshold pass 127",
                        accumulating(
                                each -> each.type() == Metric.COST
                                        && each.function().hasThreshold(),
                                (each, link) -> Math.min(255, each.value() + link.cost()))),
                new Fault(
                        "cost-wraps",
                        "UMESH-FORWARD-d5",
                        "keeps seven bits of a cost",
                        accumulating(
                                each -> each.type() == Metric.COST,
                                (each, link) -> (each.value() + link.cost()) & 0x7f)),
                new Fault(
                        "one-byte-hop-count",
                        "UMESH-FORWARD-d5",
                        "counts hops in one byte",
                        accumulating(each -> each.type() == Metric.HOPS, (each, link) -> (each.value() + 1) & 0xff)),
                new Fault(
                        "no-hop-for-long-addresses",
                        "UMESH-FORWARD-d5",
                        "adds no hop to a request for an address of over 32 bytes",
                        DeviceRecipe.sending(DeviceRecipe.each(
                                Request.class,
                                request -> request.address().length() <= 32
                                        ? request
                                        : request.with(request.constraints().stream()
                                                .map(each -> each.type() == Metric.HOPS
                                                        ? each.withValue(Math.max(0, each.value() - 1))
                                                        : each)
                                                .toList())))),
                new Fault(
                        "last-link-bandwidth",
                        "UMESH-FORWARD-d6",
                        "puts the last link's bandwidth in place of the path's",
                        accumulating(
                                each -> each.type() == Metric.BANDWIDTH && each.value() < 100,
                                (each, link) -> link.bandwidth())),
                new Fault(
                        "forwards-equal-copies",
                        "UMESH-FORWARD-d6",
                        "forwards a copy that is no better",
                        ranking(new Ranking() {
                            @Override
                            public boolean improves(List<Constraint> copy, List<Constraint> saved) {
                                return copy.equals(saved) || super.improves(copy, saved);
                            }
                        })),
                new Fault(
                        "cost-not-added",
                        "UMESH-FORWARD-d8",
                        "passes a cost on as it came",
                        accumulating(
                                each -> each.type() == Metric.COST,
                                (each, link) -> Math.min(each.value(), Metric.MAX_COST))),
                new Fault(
                        "cut-request-blocks-id",
                        "UMESH-FORWARD-d7",
                        "notes the id of a request before it finds it cut short",
                        notingIdFirst(Request.class, Request::id)),
                new Fault(
                        "cut-reply-closes-request",
                        "UMESH-FORWARD-d7",
                        "closes a request before it finds the reply cut short",
                        notingIdFirst(Reply.class, Reply::id)));
    }

    private static List<Constraint> reversed(List<Constraint> constraints) {
        List<Constraint> copy = new ArrayList<>(constraints);
        Collections.reverse(copy);
        return copy;
    }

    private static DeviceRecipe checkingThresholds(int most) {
        return ranking(new Ranking() {
            @Override
            public boolean passesAll(List<Constraint> constraints) {
                return constraints.stream()
                        .filter(each -> each.function().hasThreshold())
                        .limit(most)
                        .allMatch(this::passes);
            }
        });
    }

    private static DeviceRecipe passing(Predicate<Constraint> further) {
        return ranking(new Ranking() {
            @Override
            public boolean passes(Constraint constraint) {
                return super.passes(constraint) && further.test(constraint);
            }
        });
    }

    private static DeviceRecipe gaining(ToLongBiFunction<Constraint, Constraint> gain) {
        return ranking(new Ranking() {
            @Override
            public long gain(Constraint copy, Constraint saved) {
                return copy.function().hasThreshold() ? 0 : gain.applyAsLong(copy, saved);
            }
        });
    }

    private static DeviceRecipe accumulating(
            Predicate<Constraint> which, ToLongBiFunction<Constraint, LinkQuality> value) {
        return ranking(new Ranking() {
            @Override
            public long accumulate(Constraint constraint, LinkQuality link) {
                return which.test(constraint)
                        ? value.applyAsLong(constraint, link)
                        : super.accumulate(constraint, link);
            }
        });
    }

    /** Drops the requests with the id of a message that lacked its last byte. */
    private static <M extends RoutingMessage> DeviceRecipe notingIdFirst(Class<M> type, Function<M, Long> id) {
        return DeviceRecipe.tampered(() -> new PacketTamper() {
            private final Set<Long> blocked = new HashSet<>();

            @Override
            protected void received(Bytes frame) {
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
}
