package dev.meshcert.play;

import dev.meshcert.bytes.Bytes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Makes a failing input smaller. A candidate that fails again may cost a timeout and a restart, and one that does not
 * is cheap, so the boldest candidates come first.
 */
public final class Shrinker {
    /** Up to this size a cut is tried at every offset, so that it can fit a field. */
    private static final int FIELD_SIZE = 8;

    private static final int SHORT = 32;

    private Shrinker() {}

    /** Leaves out ever smaller runs of items, until no single one can go. */
    public static <T> List<T> fewest(List<T> items, Predicate<List<T>> stillFails) {
        List<T> best = items;
        int before;
        do {
            before = best.size();
            for (int size = Integer.highestOneBit(before - 1); size > 0; size /= 2) {
                best = withoutRuns(best, size, size, stillFails);
            }
        } while (best.size() < before);
        return best;
    }

    /** The shortest bytes, with zeros wherever the value does not matter. */
    public static Bytes simplest(Bytes bytes, Predicate<Bytes> stillFails) {
        Bytes best = bytes;
        Bytes before;
        // A count that has been lowered frees the items that it counted.
        do {
            before = best;
            best = lowered(shortest(best, stillFails), stillFails);
        } while (!best.equals(before));
        return best;
    }

    private static Bytes shortest(Bytes bytes, Predicate<Bytes> stillFails) {
        for (int length = 0; length < Math.min(bytes.length(), SHORT); length++) {
            if (stillFails.test(bytes.slice(0, length))) {
                return bytes.slice(0, length);
            }
        }
        Predicate<List<Integer>> asBytes = values -> stillFails.test(join(values));
        List<Integer> values =
                fewest(IntStream.range(0, bytes.length()).mapToObj(bytes::at).toList(), asBytes);
        for (int size = FIELD_SIZE; size > 0 && values.size() <= SHORT; size--) {
            values = withoutRuns(values, size, 1, asBytes);
        }
        return join(values);
    }

    private static Bytes lowered(Bytes bytes, Predicate<Bytes> stillFails) {
        Bytes best = bytes;
        for (int size = Integer.highestOneBit(bytes.length()); size > 0; size /= 2) {
            for (int at = 0; at < bytes.length(); at += size) {
                int end = Math.min(bytes.length(), at + size);
                Bytes zeroed = best.slice(0, at).concat(Bytes.zeros(end - at)).concat(best.from(end));
                if (!zeroed.equals(best) && stillFails.test(zeroed)) {
                    best = zeroed;
                } else if (size == 1 && best.at(at) > 1 && stillFails.test(best.with(at, 1))) {
                    best = best.with(at, 1);
                }
            }
        }
        return best;
    }

    private static <T> List<T> withoutRuns(List<T> items, int size, int stride, Predicate<List<T>> stillFails) {
        List<T> best = items;
        int at = 0;
        while (at < best.size()) {
            List<T> candidate = new ArrayList<>(best);
            candidate.subList(at, Math.min(best.size(), at + size)).clear();
            if (!candidate.isEmpty() && stillFails.test(candidate)) {
                best = candidate;
            } else {
                at += stride;
            }
        }
        return best;
    }

    private static Bytes join(List<Integer> values) {
        return Bytes.of(values.stream().mapToInt(Integer::intValue).toArray());
    }
}
