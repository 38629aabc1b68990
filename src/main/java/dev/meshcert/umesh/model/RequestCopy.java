package dev.meshcert.umesh.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Dialect;
import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One copy of a route request, as it came from a neighbour. */
final class RequestCopy {
    /** A hop count may stop at a maximum of the device's own, from here on. */
    static final int LEAST_MOST_HOPS = 128;

    /** How one copy may compare with another. */
    enum Rank {
        BETTER,
        WORSE,
        TIE
    }

    /** The lowest and highest that a value may be. */
    private record Span(long low, long high) {
        static Span of(long value) {
            return new Span(value, value);
        }
    }

    final Request request;
    final Neighbour sender;
    final Arrival arrival;
    final long time;

    /** Its place among the copies and replies of its request. */
    final int serial;

    final int senderTroubles;

    /** Whether the device is to forward it. */
    AllowedReaction ruling = AllowedReaction.FREE;

    /** Whether forwarding it shows that the device held nothing under its id. */
    boolean provesNew;

    boolean forwarded;

    /** What runs once an output has shown that the device took it into its table. */
    Runnable whenTaken = () -> {};

    private final Neighbour.@Nullable Link link;

    RequestCopy(Request request, Neighbour sender, Arrival arrival, long time, int serial) {
        this.request = request;
        this.sender = sender;
        this.arrival = arrival;
        this.time = time;
        this.serial = serial;
        this.senderTroubles = sender.troubles();
        this.link = sender.link();
    }

    private Neighbour.@Nullable Link link() {
        return Objects.equals(link, sender.link()) ? link : null;
    }

    /** The most bytes that the device may need to forward or answer it. */
    int size() {
        return 2
                + 2 * Dialect.MAX_INTEGER_SIZE
                + request.address().length()
                + (1 + 2 * Dialect.MAX_INTEGER_SIZE) * request.constraints().size();
    }

    /** Whether all in it has a meaning, so that no device has cause to drop it. */
    boolean isOrdinary() {
        Bytes spare = request.spare();
        for (Constraint each : request.constraints()) {
            boolean meant = switch (each.type()) {
                case Metric.HOPS -> countsHops(each) && each.value() < LEAST_MOST_HOPS;
                case Metric.COST -> each.value() <= Metric.MAX_COST;
                default -> each.type() == Metric.BANDWIDTH;
            };
            if (!meant || each.reserved() != 0) {
                return false;
            }
        }
        return arrival.isBroadcast()
                && request.constraints().size() <= UmeshModel.MOST_CONSTRAINTS
                && (spare.isEmpty() || spare.equals(Bytes.zeros(2)));
    }

    private static boolean countsHops(Constraint constraint) {
        return constraint.function() == Constraint.Function.MIN || constraint.function() == Constraint.Function.AT_MOST;
    }

    /** A device may judge a value before or after it adds the link. */
    private Span value(int index, boolean withLink) {
        Constraint each = request.constraints().get(index);
        long value = each.value();
        Neighbour.Link known = link();
        if (each.type() > Metric.BANDWIDTH
                || (each.type() == Metric.HOPS && !countsHops(each))
                || (each.type() == Metric.COST && value > Metric.MAX_COST)) {
            return new Span(0, Dialect.MAX_INTEGER);
        }
        if (!withLink) {
            return Span.of(value);
        }
        return switch (each.type()) {
            case Metric.HOPS -> new Span(Math.min(value + 1, LEAST_MOST_HOPS), value + 1);
            case Metric.COST ->
                known == null
                        ? new Span(value, Metric.MAX_COST)
                        : Span.of(Math.min(value + known.cost(), Metric.MAX_COST));
            default -> known == null ? new Span(0, value) : Span.of(Math.min(value, known.bandwidth()));
        };
    }

    boolean surelyMeetsThresholds() {
        return failsNone(false) && failsNone(true);
    }

    boolean surelyFailsThresholds() {
        return failsOne(false) && failsOne(true);
    }

    /** Whether a value equals its threshold, before or after the link is added. */
    boolean isAtThreshold() {
        for (int i = 0; i < request.constraints().size(); i++) {
            Constraint each = request.constraints().get(i);
            if (each.function().hasThreshold()
                    && (each.value() == each.threshold() || value(i, true).high() == each.threshold())) {
                return true;
            }
        }
        return false;
    }

    private boolean failsNone(boolean withLink) {
        for (int i = 0; i < request.constraints().size(); i++) {
            Span span = value(i, withLink);
            if (fails(i, span.low()) || fails(i, span.high())) {
                return false;
            }
        }
        return true;
    }

    private boolean failsOne(boolean withLink) {
        for (int i = 0; i < request.constraints().size(); i++) {
            Span span = value(i, withLink);
            if (fails(i, span.low()) && fails(i, span.high())) {
                return true;
            }
        }
        return false;
    }

    private boolean fails(int index, long value) {
        Constraint each = request.constraints().get(index);
        return switch (each.function()) {
            case AT_MOST -> value > each.threshold();
            case AT_LEAST -> value < each.threshold();
            case MIN, MAX -> false;
        };
    }

    /** How many minima and maxima it has. */
    long goals() {
        return request.constraints().stream()
                .filter(each -> !each.function().hasThreshold())
                .count();
    }

    /** All the ways in which it may compare with a copy that has the same demands. */
    Set<Rank> against(RequestCopy saved) {
        Set<Rank> ranks = EnumSet.noneOf(Rank.class);
        addRanks(saved, false, ranks);
        addRanks(saved, true, ranks);
        return ranks;
    }

    private void addRanks(RequestCopy saved, boolean withLink, Set<Rank> ranks) {
        for (int i = 0; i < request.constraints().size(); i++) {
            Constraint.Function function = request.constraints().get(i).function();
            if (function.hasThreshold()) {
                continue;
            }
            Span mine = value(i, withLink);
            Span theirs = saved.value(i, withLink);
            boolean lowerWins = function == Constraint.Function.MIN;
            if (mine.low() < theirs.high()) {
                ranks.add(lowerWins ? Rank.BETTER : Rank.WORSE);
            }
            if (mine.high() > theirs.low()) {
                ranks.add(lowerWins ? Rank.WORSE : Rank.BETTER);
            }
            if (mine.high() < theirs.low() || mine.low() > theirs.high()) {
                return;
            }
        }
        ranks.add(Rank.TIE);
    }

    /** Whether another request seeks the same address with the same demands, whatever their values. */
    boolean seeksSameAs(Request other) {
        List<Constraint> mine = request.constraints();
        List<Constraint> theirs = other.constraints();
        if (mine.size() != theirs.size() || !request.address().equals(other.address())) {
            return false;
        }
        for (int i = 0; i < mine.size(); i++) {
            if (!mine.get(i).withValue(0).equals(theirs.get(i).withValue(0))) {
                return false;
            }
        }
        return true;
    }

    /** Whether an output may be this copy, one hop further. How cost and bandwidth gather is left open. */
    boolean mayBecome(Request out) {
        if (!seeksSameAs(out)) {
            return false;
        }
        for (int i = 0; i < out.constraints().size(); i++) {
            Constraint each = out.constraints().get(i);
            Span span = value(i, true);
            long before = request.constraints().get(i).value();
            boolean lawful = switch (each.type()) {
                case Metric.HOPS -> each.value() >= span.low() && each.value() <= span.high();
                case Metric.COST ->
                    before > Metric.MAX_COST || (each.value() >= before && each.value() <= Metric.MAX_COST);
                default -> true;
            };
            if (!lawful) {
                return false;
            }
        }
        return true;
    }

    /** Whether such an output is dearer by a link that costs something, and no wider than the copy or the link. */
    boolean countsLinkIn(Request out) {
        Neighbour.Link known = link();
        for (int i = 0; i < out.constraints().size(); i++) {
            Constraint each = out.constraints().get(i);
            long before = request.constraints().get(i).value();
            if (each.type() == Metric.BANDWIDTH && each.value() > value(i, true).high()) {
                return false;
            }
            if (each.type() == Metric.COST
                    && known != null
                    && known.cost() > 0
                    && before < Metric.MAX_COST
                    && each.value() == before) {
                return false;
            }
        }
        return true;
    }

    /** Whether such an output has gathered its values as the suite would. */
    boolean becomes(Request out) {
        for (int i = 0; i < out.constraints().size(); i++) {
            Span span = value(i, true);
            long value = out.constraints().get(i).value();
            if (value < span.low() || value > span.high()) {
                return false;
            }
        }
        return true;
    }

    @Override
    public String toString() {
        return Dissection.spell(request) + " from " + sender;
    }
}
