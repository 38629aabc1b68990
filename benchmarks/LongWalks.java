import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Selection;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.protocol.Variant;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.rig.DeviceUris;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import dev.meshcert.run.Runner;
import dev.meshcert.walk.Exploration;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** Walks every lawful device in one process. The arguments are the moves, the C node's program and the protocols. */
public final class LongWalks {
    public static void main(String[] arguments) {
        long moves = Long.parseLong(arguments[0]);
        boolean clean = true;
        for (String name : List.of(arguments).subList(2, arguments.length)) {
            Protocol protocol = Protocols.named(name);
            clean &= walk(protocol, "reference", 10 * moves);
            for (Variant variant : protocol.variants()) {
                clean &= !variant.departures().isEmpty() || walk(protocol, "reference:" + variant.name(), moves);
            }
            clean &= !name.equals("amp") || walk(protocol, "exec:" + arguments[1], moves);
        }
        System.exit(clean ? 0 : 1);
    }

    private static boolean walk(Protocol protocol, String device, long moves) {
        AtomicLong made = new AtomicLong();
        RunResult result = Runner.run(
                DeviceUris.rig(device, Fields.NONE),
                Selection.of(List.of(Catalog.of(protocol)), List.of(protocol.name() + "-walk")),
                RunOptions.of(1, true).exploring(new Exploration(moves, Long.MAX_VALUE, made::addAndGet)),
                RunListener.NONE);
        List<String> blamed = result.requirements().stream()
                .filter(requirement -> requirement.verdict().isBreach() || requirement.verdict() == Verdict.INCONCLUSIVE)
                .map(requirement -> requirement.id() + ": " + requirement.reason())
                .toList();
        System.out.println(protocol.name() + " " + device + ": " + made + " moves " + blamed + result.troubles());
        return blamed.isEmpty() && result.troubles().isEmpty();
    }
}
