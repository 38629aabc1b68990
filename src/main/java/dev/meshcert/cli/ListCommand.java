package dev.meshcert.cli;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.RequirementIds;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Selection;
import dev.meshcert.catalog.StepPhrases;
import dev.meshcert.interop.InteropCatalog;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Term;
import dev.meshcert.text.UsageException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "list",
        description = "Lists requirements, scenarios, steps, faults, or what a device can declare.",
        footerHeading = "%nExample:%n",
        footer = "  meshcert list steps --protocol amp")
final class ListCommand extends Subcommand {
    enum Subject {
        REQUIREMENTS,
        SCENARIOS,
        STEPS,
        FAULTS,
        TERMS
    }

    @Parameters(
            paramLabel = "WHAT",
            arity = "0..1",
            description = "requirements (the default), scenarios, steps, faults or terms.")
    Subject subject = Subject.REQUIREMENTS;

    @Mixin
    ProtocolOptions protocols = new ProtocolOptions();

    @Mixin
    RequirementOptions requirements = new RequirementOptions();

    @Mixin
    FeatureOptions features = new FeatureOptions();

    @Option(names = "--interop", description = "Lists the requirements, scenarios or steps of 'interop' instead.")
    boolean interop;

    @Override
    public Integer call() {
        if (interop && (subject == Subject.FAULTS || subject == Subject.TERMS || !features.paths.isEmpty())) {
            throw new UsageException("--interop lists only the bundled requirements, scenarios or steps");
        }
        List<Protocol> chosen = protocols.chosen();
        Selection selection =
                Selection.of(interop ? InteropCatalog.of(chosen) : features.catalogs(chosen), requirements.selectors());
        for (Catalog catalog : selection.catalogs()) {
            List<Rule> rules = selection.rules(catalog);
            switch (subject) {
                case REQUIREMENTS, SCENARIOS -> listRequirements(rules);
                case STEPS -> listSteps(catalog);
                case FAULTS -> listFaults(catalog.protocol(), rules, selection.isWhole());
                case TERMS -> listTerms(catalog.protocol());
            }
        }
        return 0;
    }

    private void listRequirements(List<Rule> rules) {
        Map<String, Rule> byId = new TreeMap<>(RequirementIds.ORDER);
        rules.forEach(rule -> rule.ids().forEach(id -> byId.put(id, rule)));
        byId.forEach((id, rule) -> {
            say(String.format(
                    "%-18s %-6s %-8s %s",
                    id, rule.level(), rule.isDeclared() ? "declared" : "device", rule.statement()));
            if (subject == Subject.SCENARIOS) {
                rule.scenarios().forEach(scenario -> say("    " + scenario.name() + "  (" + scenario.location() + ")"));
            }
        });
    }

    private void listSteps(Catalog catalog) {
        Protocol protocol = catalog.protocol();
        List<String> packages = interop ? InteropCatalog.stepsPackages(protocol) : catalog.stepsPackages();
        say(protocol.title() + " steps:");
        List<String> old = StepPhrases.keptForCompatibility(packages);
        StepPhrases.of(packages).stream()
                .filter(phrase -> !old.contains(phrase))
                .forEach(phrase -> say("  " + phrase));
        if (!old.isEmpty()) {
            say("kept for compatibility:");
            old.forEach(phrase -> say("  " + phrase));
        }
        say("where:");
        StepPhrases.parameterTypes(packages).forEach(type -> say("  " + type));
    }

    private void listFaults(Protocol protocol, List<Rule> rules, boolean withVariants) {
        protocol.faults().stream()
                .filter(fault -> rules.stream().anyMatch(rule -> rule.ids().contains(fault.requirement())))
                .forEach(fault ->
                        say(String.format("%-18s %s: %s", fault.requirement(), fault.name(), fault.description())));
        if (withVariants) {
            protocol.parserFaults()
                    .forEach(fault -> say(String.format(
                            "%-18s %s: %s", protocol.name() + " parser", fault.name(), fault.description())));
            protocol.variants()
                    .forEach(variant -> say(String.format(
                            "%-18s %s: %s", protocol.name() + " variant", variant.name(), variant.description())));
        }
    }

    private void listTerms(Protocol protocol) {
        for (Term term : protocol.vocabulary().terms()) {
            Long limit = term.kind() == Term.Kind.TIMER ? protocol.timerLimits().get(term.name()) : null;
            boolean showFallback = term.fallback() != null && term.kind() != Term.Kind.CAPABILITY;
            say(String.format(
                    "%-6s %-11s %s: %s%s%s",
                    protocol.name(),
                    term.kind().name().toLowerCase(Locale.ROOT),
                    term.name(),
                    term.description(),
                    showFallback ? " (default " + term.fallback() + ")" : "",
                    limit == null ? "" : " (at most " + limit + ")"));
        }
    }
}
