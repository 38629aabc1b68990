package dev.meshcert.report;

import dev.meshcert.results.Level;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.Verdict;
import dev.meshcert.text.Printable;
import dev.meshcert.text.Suggestions;
import dev.meshcert.text.TextFiles;
import dev.meshcert.text.UsageException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The requirements that are known to be broken. It decides an exit code, and never changes a verdict. */
public final class Baseline {
    private static final int LIMIT_MEBIBYTES = 1;
    private static final Pattern FORMAT_LINE = Pattern.compile("(?i)\\s*format\\s*[=:]?\\s*(\\d+)\\s*");
    private static final Pattern WORD = Pattern.compile("[^\\s\\p{Z},;\"]+");

    /** Where each id stands, by the id in upper case. */
    private final Map<String, String> places = new LinkedHashMap<>();

    /** What to tell the user, and how to exit. The lines are not escaped. */
    public record Comparison(List<String> lines, int exitCode) {}

    private Baseline() {}

    /** Reads a list of ids; or takes the breaches from results, given as a .json file or as their folder. */
    public static Baseline read(Path path) {
        Baseline baseline = new Baseline();
        if (Files.isDirectory(path) || path.toString().toLowerCase(Locale.ROOT).endsWith(".json")) {
            ResultsReader.read(ResultsReader.lastFinished(path)).requirements().stream()
                    .filter(requirement -> requirement.verdict().isBreach())
                    .forEach(requirement -> baseline.places.put(key(requirement.id()), path.toString()));
        } else {
            List<String> lines = TextFiles.read(path, LIMIT_MEBIBYTES).lines().toList();
            for (int i = 0; i < lines.size(); i++) {
                baseline.readLine(lines.get(i).split("#", 2)[0], path + ":" + (i + 1));
            }
        }
        return baseline;
    }

    private void readLine(String line, String place) {
        Matcher format = FORMAT_LINE.matcher(line);
        if (!format.matches()) {
            WORD.matcher(line).results().forEach(word -> places.putIfAbsent(key(word.group()), place));
        } else if (!format.group(1).equals("1")) {
            throw new UsageException(place + ": this version of meshcert reads baselines of format 1");
        }
    }

    /** Whether it names only these ids. */
    public boolean isWithin(Collection<String> ids) {
        return ids.stream().map(Baseline::key).collect(Collectors.toSet()).containsAll(places.keySet());
    }

    /** Refuses a misspelt id, which would otherwise stay in the file for ever. */
    public void requireWithin(Collection<String> ids) {
        Set<String> known = ids.stream().map(Baseline::key).collect(Collectors.toSet());
        places.forEach((id, place) -> {
            if (!known.contains(id)) {
                throw new UsageException(place + ": '" + Printable.shortened(id, 60)
                        + "' is not a requirement's id (a comment starts with #)" + Suggestions.didYouMean(id, ids));
            }
        });
    }

    /** An id stands for all that share its rule. One that the run did not cover is not judged. */
    public Comparison compare(RunResult result) {
        Set<String> knownRules = result.requirements().stream()
                .filter(requirement -> places.containsKey(key(requirement.id())))
                .map(RequirementResult::rule)
                .collect(Collectors.toSet());
        List<String> lines = new ArrayList<>();
        int known = 0;
        boolean open = !result.troubles().isEmpty();
        for (RequirementResult requirement : result.requirements()) {
            Verdict verdict = requirement.verdict();
            String place = places.get(key(requirement.id()));
            if (verdict.isBreach() && knownRules.contains(requirement.rule())) {
                known++;
            } else if (requirement.fails(verdict, result.strict())) {
                lines.add("NEW " + requirement.id() + " is " + verdict.label() + ", and is not in the baseline");
            } else if (verdict.isOpen()) {
                open |= requirement.level() == Level.MUST;
            } else if (place != null) {
                lines.add("STALE " + requirement.id() + " is now " + verdict.label() + "; remove it from " + place);
            }
        }
        // Only a failure can hide that a run is incomplete; any other verdict says so itself.
        open = result.verdict() == RunVerdict.NON_CONFORMANT ? open : result.verdict() == RunVerdict.INCOMPLETE;
        int exitCode =
                !lines.isEmpty() ? RunVerdict.NON_CONFORMANT.exitCode() : open ? RunVerdict.INCOMPLETE.exitCode() : 0;
        lines.add("baseline: " + Wording.count(known, "known failure") + ", "
                + Wording.count(lines.size(), "difference") + (open ? "; the run is incomplete" : ""));
        return new Comparison(lines, exitCode);
    }

    private static String key(String id) {
        return id.toUpperCase(Locale.ROOT);
    }
}
