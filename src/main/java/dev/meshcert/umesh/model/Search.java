package dev.meshcert.umesh.model;

import dev.meshcert.bytes.Bytes;
import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One discovery of the device's own, across its attempts. */
final class Search {
    final Bytes address;

    /** What its attempts may demand: more than one list if it overlaps with another search for the address. */
    final List<List<Constraint>> wanted = new ArrayList<>(1);

    final SearchAttempts attempts;

    /** The latest that it may still be open. */
    long until;

    /** While the node's count of upheavals has this value, nothing has happened that could change its course. */
    long undisturbedSince = -1;

    @Nullable
    PendingRequest latest;

    Search(Bytes address, long reaction) {
        this.address = address;
        this.attempts = new SearchAttempts(reaction);
    }

    /** Whether an output is one of its attempts again, or one that differs in its thresholds only. */
    boolean startsLike(Request out) {
        return attempts.requests()
                .anyMatch(own ->
                        own.address().equals(out.address()) && values(own).equals(values(out)));
    }

    /** Whether a copy is one of its attempts that has come back over some hops, and is no better. */
    boolean isFloodedBack(RequestCopy copy) {
        return attempts.requests()
                .anyMatch(own -> own.id() == copy.request.id()
                        && copy.seeksSameAs(own)
                        && IntStream.range(0, own.constraints().size())
                                .allMatch(i -> isNoBetter(
                                        copy.request.constraints().get(i),
                                        own.constraints().get(i))));
    }

    private static boolean isNoBetter(Constraint copy, Constraint own) {
        // The last link makes a route dearer and narrower, which is better by some measures.
        boolean gainsByLink = copy.function()
                == (copy.type() == Metric.BANDWIDTH ? Constraint.Function.MIN : Constraint.Function.MAX);
        if (gainsByLink) {
            return false;
        }
        return copy.type() == Metric.HOPS ? copy.value() > own.value() : copy.value() == own.value();
    }

    private static List<Long> values(Request request) {
        return request.constraints().stream().map(Constraint::value).toList();
    }
}
