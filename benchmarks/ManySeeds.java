import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Selection;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Protocols;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.rig.ReferenceConnector;
import dev.meshcert.rig.Rig;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import dev.meshcert.run.Runner;
import java.util.List;

/** Runs the reference under the seeds from 1 to the argument, in one process. Exits 1 unless all that is testable passes. */
public final class ManySeeds {
    public static void main(String[] arguments) {
        int seeds = Integer.parseInt(arguments[0]);
        Rig rig = Rig.of("reference", List.of(), new ReferenceConnector("", Fields.NONE));
        Selection all = Selection.of(Protocols.all().stream().map(Catalog::of).toList(), List.of());
        int passed = 0;
        for (int seed = 1; seed <= seeds; seed++) {
            RunOptions options = RunOptions.of(seed, true).withoutTraces();
            List<RequirementResult> blamed = Runner.run(rig, all, options, RunListener.NONE).requirements().stream()
                    .filter(result -> result.verdict() != Verdict.PASS && result.verdict() != Verdict.DECLARED)
                    .toList();
            for (RequirementResult result : blamed) {
                System.out.println("seed " + seed + ": " + result.id() + ": " + result.reason());
            }
            passed += blamed.isEmpty() ? 1 : 0;
        }
        System.out.println("the reference passes under " + passed + " of " + seeds + " seeds");
        System.exit(passed == seeds ? 0 : 1);
    }
}
