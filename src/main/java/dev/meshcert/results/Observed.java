package dev.meshcert.results;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What a run learnt of a device by watching it.
 *
 * @param undeclared the capabilities, timers and values that it showed to be other than declared
 * @param applied for each id, how often its rule of the model applied
 * @param hints declarations under which scenarios that went wrong did pass
 */
public record Observed(List<String> undeclared, Map<String, Long> applied, List<String> hints) {
    public static final Observed NOTHING = new Observed(List.of(), Map.of(), List.of());

    public Observed plus(Observed other) {
        Map<String, Long> sum = new TreeMap<>(applied);
        other.applied.forEach((id, count) -> sum.merge(id, count, Long::sum));
        return new Observed(joined(undeclared, other.undeclared), sum, joined(hints, other.hints));
    }

    /** Each is kept once, and in order, so that merged shards give what one run does. */
    static List<String> joined(List<String> some, List<String> more) {
        return Stream.concat(some.stream(), more.stream()).distinct().sorted().toList();
    }
}
