import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Selection;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.protocol.Variant;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.rig.DeviceUris;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import dev.meshcert.run.Runner;
import dev.meshcert.walk.Exploration;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Walks every lawful device on one thread, the reference last. The arguments are the moves, the C node's program and the
 * protocols. The properties {@code seed} and {@code only}, a pattern for the devices' URIs, are optional.
 */
public final class LongWalks {
    private static final long SEED = Long.getLong("seed", 1);
    private static final String ONLY = System.getProperty("only", ".*");
    private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

    public static void main(String[] arguments) {
        long moves = Long.parseLong(arguments[0]);
        boolean clean = true;
        for (String name : List.of(arguments).subList(2, arguments.length)) {
            Protocol protocol = Protocols.named(name);
            for (Variant variant : protocol.variants()) {
                clean &= !variant.departures().isEmpty() || walk(protocol, "reference:" + variant.name(), moves);
            }
            clean &= !name.equals("amp") || walk(protocol, "exec:" + arguments[1], moves);
            clean &= walk(protocol, "reference", 10 * moves);
        }
        System.exit(clean ? 0 : 1);
    }

    private static boolean walk(Protocol protocol, String device, long moves) {
        if (!device.matches(ONLY)) {
            return true;
        }
        AtomicLong made = new AtomicLong();
        long began = System.nanoTime();
        long cpuBefore = THREADS.getCurrentThreadCpuTime();
        RunResult result = Runner.run(
                DeviceUris.rig(device, Fields.NONE),
                Selection.of(List.of(Catalog.of(protocol)), List.of(protocol.name() + "-walk")),
                RunOptions.of(SEED, true).exploring(new Exploration(moves, Long.MAX_VALUE, made::addAndGet)),
                RunListener.NONE);
        List<RequirementResult> blamed = result.requirements().stream()
                .filter(requirement -> requirement.verdict().isBreach() || requirement.verdict() == Verdict.INCONCLUSIVE)
                .toList();
        boolean clean = blamed.isEmpty() && result.troubles().isEmpty();
        System.out.printf(
                "%s %s %s: %d moves with seed %d; %.0f a second, %.0f a second of the thread's CPU time%n",
                clean ? "clean" : "BLAMED",
                protocol.name(),
                device,
                made.get(),
                SEED,
                made.get() * 1e9 / (System.nanoTime() - began),
                made.get() * 1e9 / (THREADS.getCurrentThreadCpuTime() - cpuBefore));
        result.troubles().forEach(trouble -> System.out.println("  " + trouble));
        for (RequirementResult requirement : blamed) {
            System.out.println("  " + requirement.id() + ": " + requirement.reason());
            requirement.scenarios().stream()
                    .filter(scenario -> scenario.feature() != null)
                    .forEach(scenario -> System.out.print(scenario.feature().indent(4)));
        }
        return clean;
    }
}
