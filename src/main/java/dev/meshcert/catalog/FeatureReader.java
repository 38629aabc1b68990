package dev.meshcert.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.results.Level;
import dev.meshcert.text.UsageException;
import io.cucumber.gherkin.GherkinParser;
import io.cucumber.messages.types.Envelope;
import io.cucumber.messages.types.Examples;
import io.cucumber.messages.types.Feature;
import io.cucumber.messages.types.FeatureChild;
import io.cucumber.messages.types.GherkinDocument;
import io.cucumber.messages.types.Location;
import io.cucumber.messages.types.RuleChild;
import io.cucumber.messages.types.TableCell;
import io.cucumber.messages.types.TableRow;
import io.cucumber.messages.types.Tag;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the rules of one feature file, and refuses one whose rules could not be judged. */
public final class FeatureReader {
    private static final String BASIS = "Basis:";

    private final String protocol;
    private final FeatureFile file;

    private FeatureReader(String protocol, FeatureFile file) {
        this.protocol = protocol;
        this.file = file;
    }

    /** Throws {@link UsageException} with the file and line of a mistake. */
    public static List<Rule> read(String protocol, FeatureFile file) {
        return new FeatureReader(protocol, file).rules();
    }

    private List<Rule> rules() {
        Feature feature = parse();
        if (!feature.getLanguage().equals("en")) {
            throw mistake(feature.getLocation(), "keywords decide verdicts, so features must use the English ones");
        }
        List<Rule> rules = new ArrayList<>();
        refuseLostSteps(feature.getDescription(), feature.getLocation());
        for (FeatureChild child : feature.getChildren()) {
            child.getBackground().ifPresent(steps -> refuseDescription(steps.getDescription(), steps.getLocation()));
            child.getScenario().ifPresent(scenario -> {
                throw mistake(scenario.getLocation(), "a scenario must stand under a Rule");
            });
            child.getRule().ifPresent(rule -> rules.add(rule(feature, rule)));
        }
        return rules;
    }

    private Feature parse() {
        // The default ids are UUIDs, whose random source is slow to start.
        AtomicLong ids = new AtomicLong();
        List<Envelope> envelopes = GherkinParser.builder()
                .includeSource(false)
                .includePickles(false)
                .idGenerator(() -> Long.toString(ids.incrementAndGet()))
                .build()
                .parse(file.name(), file.text().getBytes(UTF_8))
                .toList();
        envelopes.stream()
                .flatMap(envelope -> envelope.getParseError().stream())
                .findFirst()
                .ifPresent(error -> {
                    throw new UsageException(file.name() + ": " + error.getMessage());
                });
        return envelopes.stream()
                .flatMap(envelope -> envelope.getGherkinDocument().flatMap(GherkinDocument::getFeature).stream())
                .findFirst()
                .orElseThrow(() -> new UsageException(file.name() + ": holds no Feature"));
    }

    private Rule rule(Feature feature, io.cucumber.messages.types.Rule rule) {
        List<String> ids = rule.getTags().stream()
                .map(tag -> tag.getName().substring(1))
                .filter(RequirementIds::isId)
                .toList();
        List<String> tags = joined(joined(List.of(), feature.getTags()), rule.getTags());
        List<Level> levels = Arrays.stream(Level.values())
                .filter(level -> tags.contains(level.name().toLowerCase(Locale.ROOT)))
                .toList();
        if (ids.isEmpty() || levels.size() != 1) {
            throw mistake(
                    rule.getLocation(), "a Rule needs an id, such as @ACME-1-1, and one of @MUST, @SHOULD and @INFO");
        }
        List<Scenario> scenarios = new ArrayList<>();
        refuseLostSteps(rule.getDescription(), rule.getLocation());
        for (RuleChild child : rule.getChildren()) {
            child.getBackground().ifPresent(steps -> refuseDescription(steps.getDescription(), steps.getLocation()));
            child.getScenario().ifPresent(scenario -> scenarios.addAll(expand(scenario, tags)));
        }
        if (scenarios.isEmpty() != tags.contains("declared")) {
            throw mistake(rule.getLocation(), "a Rule has either scenarios or the tag @declared");
        }
        Set<String> names = new HashSet<>();
        for (Scenario scenario : scenarios) {
            if (!names.add(scenario.name())) {
                throw new UsageException(
                        scenario.location() + ": its Rule has another scenario named '" + scenario.name() + "'");
            }
        }
        return new Rule(
                protocol,
                ids,
                levels.get(0),
                rule.getName(),
                feature.getName(),
                basis(rule),
                tags.contains("walk"),
                tags.contains("informative"),
                List.copyOf(scenarios));
    }

    private static @Nullable String basis(io.cucumber.messages.types.Rule rule) {
        int start = rule.getDescription().indexOf(BASIS);
        return start < 0
                ? null
                : rule.getDescription()
                        .substring(start + BASIS.length())
                        .lines()
                        .takeWhile(line -> !line.isBlank())
                        .map(String::strip)
                        .collect(Collectors.joining(" "));
    }

    private List<Scenario> expand(io.cucumber.messages.types.Scenario scenario, List<String> inherited) {
        refuseDescription(scenario.getDescription(), scenario.getLocation());
        if (scenario.getSteps().stream()
                .noneMatch(step -> step.getKeyword().strip().equals("Then"))) {
            throw mistake(scenario.getLocation(), "a scenario without a Then step can never fail");
        }
        List<String> tags = joined(inherited, scenario.getTags());
        if (scenario.getExamples().isEmpty()) {
            return List.of(scenario(scenario.getName(), scenario.getLocation(), tags));
        }
        List<Scenario> rows = new ArrayList<>();
        for (Examples examples : scenario.getExamples()) {
            if (examples.getTableBody().isEmpty()) {
                throw mistake(examples.getLocation(), "these Examples have no rows");
            }
            List<TableCell> header = examples.getTableHeader().orElseThrow().getCells();
            for (TableRow row : examples.getTableBody()) {
                String name = scenario.getName();
                for (int i = 0; i < header.size(); i++) {
                    name = name.replace(
                            "<" + header.get(i).getValue() + ">",
                            row.getCells().get(i).getValue());
                }
                rows.add(scenario(name, row.getLocation(), joined(tags, examples.getTags())));
            }
        }
        return rows;
    }

    // Gherkin takes a first step with a misspelt keyword for a description, and would run the scenario without it.
    private void refuseDescription(String description, Location location) {
        if (!description.isBlank()) {
            throw mistake(
                    location,
                    "'" + description.strip().lines().findFirst().orElseThrow()
                            + "' is not a step; start it with Given, When or Then, or make it a # comment");
        }
    }

    // It does the same with a whole first scenario.
    private void refuseLostSteps(String description, Location location) {
        if (description
                .lines()
                .map(String::strip)
                .anyMatch(line -> line.startsWith("Given ") || line.startsWith("Then "))) {
            throw mistake(location, "the steps below stand under no 'Scenario:' or 'Background:'; check its spelling");
        }
    }

    private Scenario scenario(String name, Location location, List<String> tags) {
        return new Scenario(name, file, location.getLine().intValue(), Conditions.of(tags));
    }

    private static List<String> joined(List<String> inherited, List<Tag> own) {
        return Stream.concat(
                        inherited.stream(),
                        own.stream().map(tag -> tag.getName().substring(1).toLowerCase(Locale.ROOT)))
                .toList();
    }

    private UsageException mistake(Location location, String what) {
        return new UsageException(file.name() + ":" + location.getLine() + ": " + what);
    }
}
