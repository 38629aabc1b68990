package dev.meshcert.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Term;
import dev.meshcert.text.UsageException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** One protocol's rules, in the order of their ids. */
public final class Catalog {
    private static final Map<String, Catalog> BUNDLED = new ConcurrentHashMap<>();

    private final Protocol protocol;
    private final List<FeatureFile> files;
    private final List<Rule> rules = new ArrayList<>();
    private final Map<String, Rule> byId = new HashMap<>();

    public Catalog(Protocol protocol, List<FeatureFile> files) {
        this.protocol = protocol;
        this.files = files;
        Set<Conditions> checked = new HashSet<>();
        for (FeatureFile file : files) {
            for (Rule rule : FeatureReader.read(protocol.name(), file)) {
                rules.add(rule);
                rule.scenarios().stream()
                        .filter(scenario -> checked.add(scenario.conditions()))
                        .forEach(this::checkConditions);
                for (String id : rule.ids()) {
                    if (byId.put(id.toUpperCase(Locale.ROOT), rule) != null) {
                        throw new UsageException(file.name() + ": " + id + " already has a Rule");
                    }
                }
            }
        }
        rules.sort(Comparator.comparing(Rule::id, RequirementIds.ORDER));
    }

    /** The features that are packed with the suite. */
    public static Catalog of(Protocol protocol) {
        return BUNDLED.computeIfAbsent(
                protocol.name(),
                name -> new Catalog(
                        protocol,
                        Resources.list("features/" + name, ".feature").stream()
                                .map(path -> new FeatureFile(path, new String(Resources.read(path), UTF_8)))
                                .toList()));
    }

    /** Every id of these catalogues. */
    public static List<String> ids(List<Catalog> catalogs) {
        return catalogs.stream()
                .flatMap(catalog -> catalog.rules.stream())
                .flatMap(rule -> rule.ids().stream())
                .toList();
    }

    /** This catalogue with more features. */
    public Catalog plus(List<FeatureFile> more) {
        return new Catalog(
                protocol, Stream.concat(files.stream(), more.stream()).toList());
    }

    // A misspelt condition would make a scenario not applicable to every device, and nobody would notice.
    private void checkConditions(Scenario scenario) {
        Conditions conditions = scenario.conditions();
        conditions.with().forEach(name -> check(scenario, Term.Kind.CAPABILITY, name, "1"));
        conditions.without().forEach(name -> check(scenario, Term.Kind.CAPABILITY, name, "0"));
        for (String reading : conditions.readings()) {
            String[] parts = reading.split("=", 2);
            check(scenario, Term.Kind.SETTING, parts[0], parts.length == 2 ? parts[1] : "");
        }
    }

    private void check(Scenario scenario, Term.Kind kind, String name, String value) {
        protocol.vocabulary().problem(kind, name, value).ifPresent(problem -> {
            throw new UsageException(scenario.location() + ": " + problem);
        });
    }

    public Protocol protocol() {
        return protocol;
    }

    /** Where the steps of its scenarios are defined. */
    public List<String> stepsPackages() {
        return List.of(protocol.stepsPackage(), "dev.meshcert.walk.steps");
    }

    public List<FeatureFile> files() {
        return files;
    }

    public List<Rule> rules() {
        return List.copyOf(rules);
    }

    /** The rule that has an id, in any letter case. */
    public Optional<Rule> rule(String id) {
        return Optional.ofNullable(byId.get(id.strip().toUpperCase(Locale.ROOT)));
    }
}
