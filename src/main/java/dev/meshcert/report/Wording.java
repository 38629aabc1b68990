package dev.meshcert.report;

import dev.meshcert.results.DeviceResult;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.Verdict;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The phrases and counts that several formats share. Nothing here is escaped. */
final class Wording {
    static final String UNANSWERED = "unanswered";
    static final List<String> LABELS = Stream.concat(
                    Arrays.stream(Verdict.values()).map(Verdict::label), Stream.of(UNANSWERED))
            .toList();

    private static final Map<String, String> PROTOCOLS = Map.of("umesh", "uMesh");

    private Wording() {}

    static String protocol(String name) {
        return PROTOCOLS.getOrDefault(name, name.toUpperCase(Locale.ROOT));
    }

    /** For example "Non-conformant". */
    static String verdict(RunResult result) {
        String label = result.verdict().label();
        return label.substring(0, 1).toUpperCase(Locale.ROOT) + label.substring(1);
    }

    /** The devices' names and versions, or the rig where none gave a name. */
    static String subject(RunResult result) {
        String names = result.devices().stream()
                .map(device -> (device.name() + " " + device.version()).strip())
                .filter(name -> !name.isEmpty())
                .distinct()
                .collect(Collectors.joining(", "));
        return names.isEmpty() ? result.rig() : names;
    }

    static List<String> protocols(RunResult result) {
        return result.devices().stream().map(DeviceResult::protocol).distinct().toList();
    }

    static List<RequirementResult> requirementsOf(String protocol, RunResult result) {
        return result.requirements().stream()
                .filter(requirement -> requirement.protocol().equals(protocol))
                .toList();
    }

    static boolean isUnanswered(RequirementResult requirement) {
        return requirement.verdict() == Verdict.DECLARED && requirement.declaration() == null;
    }

    /** The verdict in a reader's word: what nobody has declared is not called declared. */
    static String label(RequirementResult requirement) {
        return isUnanswered(requirement) ? UNANSWERED : requirement.verdict().label();
    }

    /** By label, in the order of {@link #LABELS}. */
    static Map<String, Integer> counts(List<RequirementResult> requirements) {
        Map<String, Integer> counts = new TreeMap<>(Comparator.comparingInt(LABELS::indexOf));
        requirements.forEach(requirement -> counts.merge(label(requirement), 1, Integer::sum));
        return counts;
    }

    /** For example "40 pass, 1 fail". */
    static String tally(List<RequirementResult> requirements) {
        StringJoiner tally = new StringJoiner(", ").setEmptyValue("no requirements");
        counts(requirements).forEach((label, count) -> tally.add(count + " " + label));
        return tally.toString();
    }

    /** Such as "1 scenario" or "2 scenarios". */
    static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
