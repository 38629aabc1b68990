package dev.meshcert.run;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Fault;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Variant;
import dev.meshcert.results.Level;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.rig.ReferenceConnector;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.cucumber.CucumberEngine;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Tests the suite: each seeded fault must be caught by its own requirement, and each lawful variant must pass. */
public final class SelfCheck {
    /**
     * What became of a fault.
     *
     * @param caughtBy the scenarios of its own requirement that caught it
     * @param alsoBroke other requirements that it was seen to break
     */
    public record FaultTrial(Fault fault, List<String> caughtBy, List<String> alsoBroke) {}

    /** What became of a variant; the complaints say where the suite treated it otherwise than it should. */
    public record VariantTrial(Variant variant, List<String> complaints) {}

    /** All trials of one protocol, and the testable rules for which there is no fault. */
    public record Report(List<FaultTrial> faults, List<VariantTrial> variants, List<String> rulesWithoutFault) {
        public boolean isSound() {
            return rulesWithoutFault.isEmpty()
                    && faults.stream().noneMatch(trial -> trial.caughtBy().isEmpty())
                    && variants.stream().allMatch(trial -> trial.complaints().isEmpty());
        }
    }

    private final Catalog catalog;
    private final Protocol protocol;
    private final Fields settings;
    private final RunOptions options;

    public SelfCheck(Protocol protocol, Fields settings, long seed) {
        this.catalog = Catalog.of(protocol);
        this.protocol = protocol;
        this.settings = settings;
        this.options = RunOptions.of(seed, false).withoutTraces();
    }

    /** Runs each fault against its own requirement's scenarios, or against every scenario. Variants meet them all. */
    public Report run(boolean everyScenario) {
        List<Fault> faults = protocol.faults();
        List<Variant> variants = protocol.variants();
        List<DeviceRun> runs = new ArrayList<>();
        faults.forEach(fault -> runs.add(plan(fault.name(), everyScenario ? catalog.rules() : List.of(ruleOf(fault)))));
        variants.forEach(variant -> runs.add(plan(variant.name(), catalog.rules())));
        int lanes = Math.min(4, Runtime.getRuntime().availableProcessors());
        IntStream.range(0, lanes)
                .parallel()
                .forEach(lane -> CucumberEngine.run(
                        protocol.stepsPackage(),
                        IntStream.range(0, runs.size())
                                .filter(i -> i % lanes == lane)
                                .mapToObj(i -> runs.get(i).batch())
                                .toList()));
        return new Report(
                IntStream.range(0, faults.size())
                        .mapToObj(i -> judge(faults.get(i), runs.get(i).requirements()))
                        .toList(),
                IntStream.range(0, variants.size())
                        .mapToObj(i -> judge(
                                variants.get(i), runs.get(faults.size() + i).requirements()))
                        .toList(),
                catalog.rules().stream()
                        .filter(rule -> !rule.isDeclared()
                                && faults.stream().noneMatch(fault -> rule.ids().contains(fault.requirement())))
                        .map(Rule::id)
                        .toList());
    }

    private Rule ruleOf(Fault fault) {
        return catalog.rule(fault.requirement())
                .orElseThrow(() -> new IllegalStateException(
                        "the fault " + fault.name() + " breaks " + fault.requirement() + ", which has no Rule"));
    }

    private DeviceRun plan(String specimen, List<Rule> rules) {
        Rig rig = Rig.of(specimen, List.of(), new ReferenceConnector(specimen, settings));
        return new DeviceRun(catalog, rules, Connection.open(rig, Optional.of(protocol)), options, RunListener.NONE);
    }

    private FaultTrial judge(Fault fault, List<RequirementResult> results) {
        Rule own = ruleOf(fault);
        List<String> caughtBy = results.stream()
                .filter(result -> result.id().equals(own.id()))
                .flatMap(result -> result.scenarios().stream())
                .filter(scenario -> scenario.seenIn() == null && catches(scenario, own.level()))
                .map(ScenarioResult::name)
                .toList();
        List<String> alsoBroke = results.stream()
                .filter(result -> result.verdict().isBreach() && !own.ids().contains(result.id()))
                .map(RequirementResult::id)
                .toList();
        return new FaultTrial(fault, caughtBy, alsoBroke);
    }

    private static boolean catches(ScenarioResult scenario, Level level) {
        return scenario.verdict().isBreach()
                || (level == Level.INFO && String.valueOf(scenario.reason()).startsWith(Outcome.DIFFERS));
    }

    private static VariantTrial judge(Variant variant, List<RequirementResult> results) {
        Set<Verdict> harmless = Set.of(Verdict.PASS, Verdict.NOT_APPLICABLE, Verdict.DECLARED, Verdict.NOT_RUN);
        List<String> complaints = new ArrayList<>();
        for (RequirementResult result : results) {
            boolean departs = variant.departures().contains(result.id());
            if (departs ? result.verdict() != result.level().whenBroken() : !harmless.contains(result.verdict())) {
                complaints.add(result.id() + " is " + result.verdict().label() + ": "
                        + (departs ? "it should be broken" : result.reason()));
            }
        }
        return new VariantTrial(variant, complaints);
    }
}
