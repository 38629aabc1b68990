package dev.meshcert.run;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.connection.RecoveringConnection;
import dev.meshcert.device.Device;
import dev.meshcert.device.Fields;
import dev.meshcert.device.ForwardingDevice;
import dev.meshcert.device.Greeting;
import dev.meshcert.protocol.Fault;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Variant;
import dev.meshcert.results.Level;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunVerdict;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.results.VerdictRules;
import dev.meshcert.rig.Connector;
import dev.meshcert.rig.ReferenceConnector;
import dev.meshcert.rig.Rig;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tests the suite: each seeded fault must be caught by its own requirement, and each lawful variant must pass. */
public final class SelfCheck {
    /**
     * What became of a fault.
     *
     * @param caughtBy the scenarios of its own requirement that caught it, or else the walk that did
     * @param alsoBroke other requirements that it was seen to break
     */
    public record FaultTrial(Fault fault, List<String> caughtBy, List<String> alsoBroke) {
        public boolean isCaught() {
            return !caughtBy.isEmpty();
        }

        private FaultTrial followedBy(FaultTrial later) {
            return new FaultTrial(
                    fault,
                    later.caughtBy,
                    Stream.concat(alsoBroke.stream(), later.alsoBroke.stream())
                            .distinct()
                            .toList());
        }
    }

    /** What became of a variant; the complaints say where the suite treated it otherwise than it should. */
    public record VariantTrial(Variant variant, List<String> complaints) {}

    /**
     * With the least declared that a vendor could.
     *
     * @param tried how many faults break a MUST
     * @param conformant the names of those that were certified all the same
     * @param complaints what the sound reference was blamed for
     */
    public record ModestTrial(int tried, List<String> conformant, List<String> complaints) {}

    /** All trials of one protocol, and the testable rules for which there is no fault. */
    public record Report(
            List<FaultTrial> faults, List<VariantTrial> variants, ModestTrial modest, List<String> rulesWithoutFault) {
        public boolean isSound() {
            return rulesWithoutFault.isEmpty()
                    && modest.conformant().isEmpty()
                    && modest.complaints().isEmpty()
                    && faults.stream().allMatch(FaultTrial::isCaught)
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
        return new Report(
                faults(protocol.faults(), everyScenario),
                variants(),
                modest(),
                catalog.rules().stream()
                        .filter(rule -> !rule.isDeclared()
                                && !rule.walks()
                                && protocol.faults().stream()
                                        .noneMatch(fault -> rule.ids().contains(fault.requirement())))
                        .map(Rule::id)
                        .toList());
    }

    public List<FaultTrial> faults(List<Fault> faults, boolean everyScenario) {
        List<FaultTrial> trials = each(
                faults,
                fault -> plan(fault.name(), everyScenario ? catalog.rules() : List.of(ruleOf(fault)), false),
                this::judge);
        Iterator<FaultTrial> walked = walks(trials.stream()
                        .filter(trial -> !trial.isCaught())
                        .map(FaultTrial::fault)
                        .toList())
                .iterator();
        return trials.stream()
                .map(trial -> trial.isCaught() ? trial : walked.next())
                .toList();
    }

    /** Runs faults against the default walks, with every written scenario switched off, until they are caught. */
    public List<FaultTrial> walks(List<Fault> faults) {
        Map<Fault, FaultTrial> trials = new LinkedHashMap<>();
        faults.forEach(fault -> trials.put(fault, new FaultTrial(fault, List.of(), List.of())));
        for (Rule rule : catalog.rules().stream().filter(Rule::walks).toList()) {
            List<Fault> left = trials.values().stream()
                    .filter(trial -> !trial.isCaught())
                    .map(FaultTrial::fault)
                    .toList();
            each(left, fault -> plan(fault.name(), List.of(rule), false), this::judge)
                    .forEach(trial -> trials.merge(trial.fault(), trial, FaultTrial::followedBy));
        }
        return List.copyOf(trials.values());
    }

    public List<VariantTrial> variants() {
        return each(
                protocol.variants(),
                variant -> plan(variant.name(), catalog.rules(), false),
                (variant, run) -> judge(variant, run.requirements()));
    }

    /** A fault that its own Rule keeps from being certified needs no whole run. */
    public ModestTrial modest() {
        List<Fault> musts = protocol.faults().stream()
                .filter(fault -> ruleOf(fault).level() == Level.MUST)
                .toList();
        List<Fault> certified = certified(certified(musts, fault -> List.of(ruleOf(fault))), fault -> catalog.rules());
        DeviceRun reference = plan("", catalog.rules(), true);
        DeviceRun.complete(List.of(reference));
        return new ModestTrial(
                musts.size(),
                certified.stream().map(Fault::name).toList(),
                reference.requirements().stream()
                        .filter(result -> result.verdict().isBreach())
                        .map(result -> result.id() + " is " + result.verdict().label() + ": " + result.reason())
                        .toList());
    }

    private List<Fault> certified(List<Fault> faults, Function<Fault, List<Rule>> rules) {
        return each(
                        faults,
                        fault -> plan(fault.name(), rules.apply(fault), true),
                        (fault, run) -> Optional.of(fault)
                                .filter(any -> VerdictRules.ofRun(run.requirements(), run.troubles(), true, false)
                                                .verdict()
                                        == RunVerdict.CONFORMANT))
                .stream()
                .flatMap(Optional::stream)
                .toList();
    }

    /** Loading the steps is costly, so each core gets one share of the runs. */
    private static <T, R> List<R> each(
            List<T> devices, Function<T, DeviceRun> plan, BiFunction<T, DeviceRun, R> judge) {
        List<DeviceRun> runs = devices.stream().map(plan).toList();
        int lanes = Math.min(4, Runtime.getRuntime().availableProcessors());
        IntStream.range(0, lanes)
                .parallel()
                .forEach(lane -> DeviceRun.complete(IntStream.range(0, runs.size())
                        .filter(i -> i % lanes == lane)
                        .mapToObj(runs::get)
                        .toList()));
        return IntStream.range(0, runs.size())
                .mapToObj(i -> judge.apply(devices.get(i), runs.get(i)))
                .toList();
    }

    private Rule ruleOf(Fault fault) {
        return catalog.rule(fault.requirement())
                .orElseThrow(() -> new IllegalStateException(
                        "the fault " + fault.name() + " breaks " + fault.requirement() + ", which has no Rule"));
    }

    private DeviceRun plan(String name, List<Rule> rules, boolean modest) {
        Connector reference = new ReferenceConnector(name, settings);
        Rig rig = Rig.of(name, List.of(), modest ? wanted -> modest(reference.connect(wanted)) : reference);
        return new DeviceRun(
                catalog, rules, RecoveringConnection.open(rig, Optional.of(protocol)), options, RunListener.NONE);
    }

    private Device modest(Device device) {
        Greeting full = device.greeting();
        Greeting greeting = new Greeting(
                full.protocol(),
                full.name(),
                full.version(),
                full.steppedClock(),
                full.controls(),
                protocol.modest(full.claims()));
        return new ForwardingDevice(device) {
            @Override
            public Greeting greeting() {
                return greeting;
            }
        };
    }

    private FaultTrial judge(Fault fault, DeviceRun run) {
        List<RequirementResult> results = run.requirements();
        Rule own = ruleOf(fault);
        List<String> caughtBy = results.stream()
                .filter(result -> result.id().equals(own.id()))
                .flatMap(result -> result.scenarios().stream())
                .filter(scenario ->
                        (scenario.seenIn() == null || scenario.feature() != null) && catches(scenario, own.level()))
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
