package dev.meshcert.rig.radio;

import dev.meshcert.protocol.Fault;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.run.DeviceRun;
import dev.meshcert.run.RunListener;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Runs MLE's faults and its reference over simulated air. {@code benchmarks/radio-loss.sh} runs it at length. */
final class FaultsOnAir {
    private FaultsOnAir() {}

    /** The verdict of each fault's own requirement, by the fault's name. */
    static Map<String, RequirementResult> ofFaults(List<Fault> faults, SimulatedAir.Bench bench) {
        List<DeviceRun> runs = faults.stream()
                .map(fault -> new SimulatedAir(fault.name(), bench).plan(RunListener.NONE, fault.requirement()))
                .toList();
        DeviceRun.complete(runs);
        Map<String, RequirementResult> results = new TreeMap<>();
        for (int i = 0; i < faults.size(); i++) {
            Fault fault = faults.get(i);
            runs.get(i).requirements().stream()
                    .filter(result -> result.id().equals(fault.requirement()))
                    .forEach(result -> results.put(fault.name(), result));
        }
        return results;
    }

    static List<RequirementResult> run(SimulatedAir air, String... ids) {
        DeviceRun run = air.plan(RunListener.NONE, ids);
        DeviceRun.complete(List.of(run));
        return run.requirements();
    }

    /** The arguments are the first seed and the number of seeds. */
    public static void main(String[] arguments) {
        long first = Long.parseLong(arguments[0]);
        List<Fault> all = SimulatedAir.MLE.faults();
        Map<String, RequirementResult> clean = ofFaults(all, new SimulatedAir.Bench(0, false, true, false, first));
        List<Fault> caught = all.stream()
                .filter(fault -> clean.get(fault.name()).verdict().isBreach())
                .toList();
        System.out.println("clean air catches " + caught.size() + " of " + all.size() + " faults");
        boolean sound = true;
        for (long seed = first; seed < first + Long.parseLong(arguments[1]); seed++) {
            sound &= report("ZEP, 10% lost", caught, new SimulatedAir.Bench(0.1, false, true, false, seed));
            sound &= report("one dongle", caught, new SimulatedAir.Bench(0, true, false, false, seed));
            sound &= report("one dongle, needs-acks", caught, new SimulatedAir.Bench(0, true, true, false, seed));
            sound &= report("one dongle, 10% lost", caught, new SimulatedAir.Bench(0.1, true, false, false, seed));
        }
        System.exit(sound ? 0 : 1);
    }

    private static boolean report(String title, List<Fault> faults, SimulatedAir.Bench bench) {
        SimulatedAir sound = new SimulatedAir("", bench);
        List<RequirementResult> reference = run(sound);
        Map<String, RequirementResult> results = ofFaults(faults, bench);
        System.out.printf(
                "%s, seed %d: reference %s in %d min; faults %s%n",
                title, bench.seed(), count(reference), sound.now() / 60_000, count(results.values()));
        reference.stream()
                .filter(result -> result.verdict().isBreach() || result.verdict() == Verdict.INCONCLUSIVE)
                .forEach(result -> System.out.println("  reference " + describe(result)));
        results.forEach((name, result) -> {
            if (!result.verdict().isBreach()) {
                System.out.println("  " + name + " " + describe(result));
            }
        });
        return reference.stream().noneMatch(result -> result.verdict().isBreach())
                && results.values().stream().noneMatch(result -> result.verdict() == Verdict.PASS);
    }

    private static String describe(RequirementResult result) {
        return result.id() + " " + result.verdict().label() + ": " + result.reason();
    }

    private static Map<String, Long> count(Collection<RequirementResult> results) {
        return results.stream()
                .collect(
                        Collectors.groupingBy(result -> result.verdict().label(), TreeMap::new, Collectors.counting()));
    }
}
