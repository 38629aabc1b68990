package dev.meshcert.umesh.model;

import dev.meshcert.umesh.wire.Constraint;
import dev.meshcert.umesh.wire.Metric;
import dev.meshcert.umesh.wire.RoutingMessage.Request;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The requests of one search, and whether they back off and widen. */
public final class SearchAttempts {
    private record Attempt(long time, Request request) {}

    private final List<Attempt> attempts = new ArrayList<>();
    private final long reaction;

    public SearchAttempts(long reaction) {
        this.reaction = reaction;
    }

    /** A broadcast that is repeated at once, against loss, counts as one. */
    public void add(long time, Request request) {
        if (attempts.stream()
                .noneMatch(earlier -> earlier.request().equals(request) && time - earlier.time() <= reaction)) {
            attempts.add(new Attempt(time, request));
        }
    }

    public int count() {
        return attempts.size();
    }

    Stream<Request> requests() {
        return attempts.stream().map(Attempt::request);
    }

    /**
     * What is wrong with the waits, unless one is longer than the first by the factor.
     *
     * @param end when the search was given up, which is needed only if it had two attempts
     */
    public Optional<String> flawInWaits(double growth, LongSupplier end) {
        if (count() < 2) {
            return Optional.of("no further attempt");
        }
        List<Long> times = new ArrayList<>(attempts.stream().map(Attempt::time).toList());
        if (count() == 2) {
            times.add(end.getAsLong());
        }
        List<Long> waits = IntStream.range(1, times.size())
                .mapToObj(i -> times.get(i) - times.get(i - 1))
                .toList();
        return Optional.of("waits of " + waits + " ms")
                .filter(any -> Collections.max(waits) < (long) (waits.get(0) * growth));
    }

    /** What is wrong with the hop limits, unless they never shrink and end above where they began. */
    public Optional<String> flawInCircles() {
        if (count() < 2) {
            return Optional.of("no further attempt");
        }
        List<Long> limits = requests().map(SearchAttempts::hopLimit).toList();
        return Optional.of("the limits "
                        + limits.stream()
                                .map(limit -> limit == Long.MAX_VALUE ? "none" : limit)
                                .toList())
                .filter(any -> limits.get(limits.size() - 1) <= limits.get(0)
                        || !limits.stream().sorted().toList().equals(limits));
    }

    private static long hopLimit(Request request) {
        return request.constraints().stream()
                .filter(each -> each.type() == Metric.HOPS && each.function() == Constraint.Function.AT_MOST)
                .mapToLong(Constraint::threshold)
                .min()
                .orElse(Long.MAX_VALUE);
    }

    /** Whether a request has the wanted constraints in their order. A node may add others. */
    public static boolean demands(Request request, List<Constraint> wanted) {
        int found = 0;
        for (Constraint each : request.constraints()) {
            found += found < wanted.size() && each.withValue(0).equals(wanted.get(found)) ? 1 : 0;
        }
        return found == wanted.size();
    }
}
