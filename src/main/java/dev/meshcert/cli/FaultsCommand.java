package dev.meshcert.cli;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Selection;
import dev.meshcert.fuzz.FuzzRun;
import dev.meshcert.protocol.Fault;
import dev.meshcert.protocol.ParserFault;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.FuzzResult;
import dev.meshcert.run.SelfCheck;
import dev.meshcert.text.UsageException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "faults",
        description = "Proves that each requirement's scenarios can fail, and that lawful variants pass.",
        footerHeading = "%nExample:%n",
        footer = "  meshcert faults --protocol mle")
final class FaultsCommand extends Subcommand {
    @Mixin
    ProtocolOptions protocols = new ProtocolOptions();

    @Option(
            names = "--all-scenarios",
            description =
                    "Runs every scenario against each fault, not only its requirement's, to show all that it breaks.")
    boolean everyScenario;

    @Mixin
    RequirementOptions requirements = new RequirementOptions();

    @Option(
            names = "--walks",
            description = "Runs each fault against the default walks alone, and prints the share that they catch.")
    boolean walksOnly;

    @Option(names = "--seed", paramLabel = "N", description = "Seeds the suite's random choices. Default: 1.")
    long seed = 1;

    @Mixin
    SettingOptions settings = new SettingOptions();

    @Override
    public Integer call() {
        if (walksOnly) {
            return walks();
        }
        if (!requirements.selectors().isEmpty()) {
            return someFaults();
        }
        boolean sound = true;
        for (Protocol protocol : protocols.chosen()) {
            SelfCheck.Report report = new SelfCheck(protocol, settings.chosen(), seed).run(everyScenario);
            report.faults().forEach(this::print);
            report.variants().forEach(this::print);
            report.rulesWithoutFault().forEach(id -> say("NO FAULT " + id));
            SelfCheck.ModestTrial modest = report.modest();
            modest.conformant().forEach(name -> say("CONFORMANT when undeclared: " + name));
            modest.complaints().forEach(complaint -> say("MISJUDGED reference, undeclared: " + complaint));
            say(protocol.name() + ": with optional features undeclared, "
                    + modest.conformant().size() + " of " + modest.tried()
                    + " MUST faults are conformant, and the reference fails "
                    + modest.complaints().size());
            long hunted = protocol.parserFaults().stream()
                    .filter(fault -> hunt(protocol, fault))
                    .count();
            say(protocol.name() + ": caught "
                    + (hunted
                            + report.faults().stream()
                                    .filter(SelfCheck.FaultTrial::isCaught)
                                    .count()) + " of "
                    + (report.faults().size() + protocol.parserFaults().size())
                    + " faults; judged "
                    + report.variants().stream()
                            .filter(trial -> trial.complaints().isEmpty())
                            .count() + " of " + report.variants().size()
                    + " variants rightly");
            sound &= report.isSound() && hunted == protocol.parserFaults().size();
        }
        return sound ? 0 : 1;
    }

    /** Only the chosen requirements' faults, for whoever is writing their scenarios. */
    private int someFaults() {
        List<SelfCheck.FaultTrial> trials = new ArrayList<>();
        chosenFaults()
                .forEach((protocol, faults) ->
                        trials.addAll(new SelfCheck(protocol, settings.chosen(), seed).faults(faults, everyScenario)));
        trials.forEach(this::print);
        long caught = trials.stream().filter(SelfCheck.FaultTrial::isCaught).count();
        say("caught " + caught + " of " + trials.size() + " faults");
        return caught == trials.size() ? 0 : 1;
    }

    private Map<Protocol, List<Fault>> chosenFaults() {
        Selection selection =
                Selection.of(protocols.chosen().stream().map(Catalog::of).toList(), requirements.selectors());
        Map<Protocol, List<Fault>> chosen = new LinkedHashMap<>();
        for (Catalog catalog : selection.catalogs()) {
            List<String> ids = selection.rules(catalog).stream()
                    .flatMap(rule -> rule.ids().stream())
                    .toList();
            chosen.put(
                    catalog.protocol(),
                    catalog.protocol().faults().stream()
                            .filter(fault -> ids.contains(fault.requirement()))
                            .toList());
        }
        if (chosen.values().stream().allMatch(List::isEmpty)) {
            throw new UsageException("the chosen requirements have no seeded fault");
        }
        return chosen;
    }

    /** A fault that shows under another id is named apart, since a vendor would be sent to the wrong section. */
    private int walks() {
        if (everyScenario) {
            throw new UsageException("give --walks or --all-scenarios, not both");
        }
        List<SelfCheck.FaultTrial> all = new ArrayList<>();
        Map<Protocol, List<Fault>> chosen = chosenFaults();
        chosen.forEach((protocol, faults) -> {
            List<SelfCheck.FaultTrial> trials = new SelfCheck(protocol, settings.chosen(), seed).walks(faults);
            trials.forEach(this::print);
            sayShare(protocol.name(), trials);
            all.addAll(trials);
        });
        if (chosen.size() > 1) {
            sayShare("in all", all);
        }
        return 0;
    }

    private void sayShare(String title, List<SelfCheck.FaultTrial> trials) {
        long own = trials.stream().filter(SelfCheck.FaultTrial::isCaught).count();
        long other = trials.stream()
                .filter(trial -> !trial.isCaught() && !trial.alsoBroke().isEmpty())
                .count();
        say(String.format(
                Locale.ROOT,
                "%s: the walks alone caught %d of %d faults (%.1f%%), and %d more under another requirement",
                title,
                own,
                trials.size(),
                100.0 * own / Math.max(1, trials.size()),
                other));
    }

    private boolean hunt(Protocol protocol, ParserFault fault) {
        Optional<FuzzResult.Finding> finding = FuzzRun.hunt(protocol, fault, settings.chosen(), seed);
        say((finding.isEmpty() ? "MISSED " : "caught ") + "parser " + fault.name());
        finding.ifPresent(found -> say("         by: the fuzzer, as a "
                + found.kind().label() + " after " + String.join(", ", found.moves())));
        return finding.isPresent();
    }

    private void print(SelfCheck.FaultTrial trial) {
        List<String> caughtBy = trial.caughtBy();
        say((caughtBy.isEmpty() ? "MISSED " : "caught ") + trial.fault().requirement() + " "
                + trial.fault().name());
        caughtBy.forEach(scenario -> say("         by: " + scenario));
        if (!trial.alsoBroke().isEmpty()) {
            say("         also breaks: " + String.join(", ", trial.alsoBroke()));
        }
    }

    private void print(SelfCheck.VariantTrial trial) {
        String departures =
                String.join(", ", trial.variant().departures().stream().sorted().toList());
        say((trial.complaints().isEmpty() ? "passed " : "MISJUDGED ") + "variant "
                + trial.variant().name() + (departures.isEmpty() ? "" : ", but for its departures: " + departures));
        trial.complaints().forEach(complaint -> say("         " + complaint));
    }
}
