package dev.meshcert.report;

import dev.meshcert.results.DeviceResult;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.Verdict;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** The phrases and counts that several formats share. Nothing here is escaped. */
final class Wording {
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

    static Map<Verdict, Integer> counts(List<RequirementResult> requirements) {
        Map<Verdict, Integer> counts = new EnumMap<>(Verdict.class);
        requirements.forEach(requirement -> counts.merge(requirement.verdict(), 1, Integer::sum));
        return counts;
    }

    /** For example "40 pass, 1 fail". */
    static String tally(List<RequirementResult> requirements) {
        StringJoiner tally = new StringJoiner(", ").setEmptyValue("no requirements");
        counts(requirements).forEach((verdict, count) -> tally.add(count + " " + verdict.label()));
        return tally.toString();
    }

    /** Such as "1 scenario" or "2 scenarios". */
    static String count(long number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
