package dev.meshcert.run;

import dev.meshcert.catalog.Selection;
import dev.meshcert.results.DeviceResult;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.Scope;
import dev.meshcert.results.Shard;
import dev.meshcert.results.VerdictRules;
import dev.meshcert.text.UsageException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Joins runs, such as shards, protocols or a rerun, and judges the whole anew. */
public final class RunMerge {
    /** Results, and the file that errors name. */
    public record Part(String name, RunResult result) {
        private Scope scope() {
            Scope scope = result.scope();
            if (scope == null) {
                throw new UsageException(name + " does not come from 'meshcert run', so it cannot be merged");
            }
            return scope;
        }
    }

    /** The shards of one protocol that belong together. */
    private record Split(Set<String> selectors, int count) {
        static Split of(Scope scope, Shard shard) {
            return new Split(
                    scope.selectors().stream()
                            .map(id -> id.strip().toUpperCase(Locale.ROOT))
                            .collect(Collectors.toSet()),
                    shard.count());
        }
    }

    private final List<Part> parts;
    private final Map<String, String> digests = new TreeMap<>();
    private final Map<String, DeviceResult> devices = new TreeMap<>();
    private final Set<String> troubles = new LinkedHashSet<>();
    private final Set<String> chosenWhole = new TreeSet<>();

    private RunMerge(List<Part> parts) {
        this.parts = parts;
    }

    /**
     * Shards without their fellows are incomplete, even if there is only one.
     *
     * @throws UsageException when the runs are not of the same suite, features, seed and device
     */
    public static RunResult of(List<Part> parts) {
        if (parts.size() == 1 && parts.get(0).result().scope() == null) {
            return parts.get(0).result();
        }
        return new RunMerge(parts).merged();
    }

    private RunResult merged() {
        requireSame(parts, "version of meshcert", part -> part.result().suiteVersion());
        requireSame(parts, "seed", part -> part.result().seed());
        for (Part part : parts) {
            digests.putAll(part.scope().digests());
            troubles.addAll(part.result().troubles());
        }
        digests.keySet().forEach(this::joinProtocol);
        List<RunResult> runs = parts.stream().map(Part::result).toList();
        List<RequirementResult> requirements = RequirementMerge.of(runs);
        boolean strict = runs.stream().anyMatch(RunResult::strict);
        List<String> selectors = selectors();
        boolean whole = selectors.isEmpty();
        VerdictRules.OnRun judged = VerdictRules.ofRun(requirements, List.copyOf(troubles), whole, strict);
        return new RunResult(
                RunResult.FORMAT,
                judged.verdict(),
                judged.reason(),
                runs.get(0).seed(),
                strict,
                whole,
                runs.get(0).suiteVersion(),
                Selection.digest(digests),
                runs.stream()
                        .map(RunResult::started)
                        .min(Comparator.naturalOrder())
                        .orElseThrow(),
                runs.stream().mapToLong(RunResult::wallMillis).sum(),
                runs.stream().map(RunResult::rig).distinct().collect(Collectors.joining("; ")),
                List.copyOf(devices.values()),
                List.copyOf(troubles),
                null,
                new Scope(digests, selectors, null),
                requirements,
                null,
                null);
    }

    private void joinProtocol(String protocol) {
        List<Part> covering = parts.stream()
                .filter(part -> part.scope().digests().containsKey(protocol))
                .toList();
        requireSame(
                covering, protocol + " features", part -> part.scope().digests().getOrDefault(protocol, ""));
        List<Part> answered = covering.stream()
                .filter(part -> !device(part, protocol).clock().equals("unknown"))
                .toList();
        requireSame(answered, "device", part -> device(part, protocol).name());
        requireSame(answered, "firmware", part -> device(part, protocol).version());
        List<String> undeclared = answered.stream()
                .flatMap(part -> device(part, protocol).observedOrNothing().undeclared().stream())
                .distinct()
                .toList();
        requireSame(
                answered,
                "set of capabilities",
                part -> without(device(part, protocol).capabilities(), undeclared));
        requireSame(
                answered,
                "set of timers",
                part -> without(device(part, protocol).timers(), undeclared));
        undeclared.stream()
                .filter(term -> answered.stream()
                                .map(part -> valueOf(term, device(part, protocol)))
                                .distinct()
                                .count()
                        > 1)
                .forEach(term -> troubles.add("only some of the runs tested with the '" + term
                        + "' that the device showed; declare it, and run the others again"));
        requireSame(
                answered,
                "set of readings",
                part -> new TreeMap<>(device(part, protocol).settings()));
        devices.put(
                protocol,
                (answered.isEmpty() ? covering : answered)
                        .stream()
                                .map(part -> device(part, protocol))
                                .reduce((sum, next) -> sum.with(next.notices(), next.observedOrNothing()))
                                .orElseThrow());
        noteMissingShards(covering);
        if (covering.stream().anyMatch(part -> part.scope().selectors().isEmpty())) {
            chosenWhole.add(protocol);
        }
    }

    private static Map<String, Object> without(Map<String, ?> terms, List<String> names) {
        Map<String, Object> rest = new TreeMap<>(terms);
        names.forEach(rest::remove);
        return rest;
    }

    private static List<@Nullable Object> valueOf(String term, DeviceResult device) {
        return Arrays.asList(
                device.capabilities().get(term),
                device.timers().get(term),
                device.values().get(term));
    }

    private void noteMissingShards(List<Part> covering) {
        Map<Split, Set<Integer>> present = new LinkedHashMap<>();
        for (Part part : covering) {
            Shard shard = part.scope().shard();
            if (shard != null) {
                present.computeIfAbsent(Split.of(part.scope(), shard), s -> new TreeSet<>())
                        .add(shard.index());
            }
        }
        present.forEach((split, indexes) -> IntStream.rangeClosed(1, split.count())
                .filter(index -> !indexes.contains(index))
                .forEach(index -> troubles.add(new Shard(index, split.count()) + " is missing")));
    }

    /** None, if each protocol was chosen whole by some run. Selections never add up to a certification. */
    private List<String> selectors() {
        if (chosenWhole.equals(digests.keySet())) {
            return List.of();
        }
        Set<String> selectors = new LinkedHashSet<>(chosenWhole);
        parts.forEach(part -> selectors.addAll(part.scope().selectors()));
        return new ArrayList<>(selectors);
    }

    private static DeviceResult device(Part part, String protocol) {
        return part.result().devices().stream()
                .filter(device -> device.protocol().equals(protocol))
                .findFirst()
                .orElseThrow(() -> new UsageException(part.name() + " has no " + protocol + " device"));
    }

    private static void requireSame(List<Part> parts, String what, Function<Part, Object> property) {
        for (Part part : parts) {
            Part first = parts.get(0);
            if (!Objects.equals(property.apply(first), property.apply(part))) {
                throw new UsageException("cannot merge runs that differ in their " + what + ": " + first.name()
                        + " has " + property.apply(first) + ", but " + part.name() + " has " + property.apply(part));
            }
        }
    }
}
