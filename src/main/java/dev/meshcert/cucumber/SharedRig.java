package dev.meshcert.cucumber;

import dev.meshcert.catalog.Catalog;
import dev.meshcert.catalog.Rule;
import dev.meshcert.connection.RecoveringConnection;
import dev.meshcert.device.Fields;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.report.TestCase;
import dev.meshcert.report.TestOutcome;
import dev.meshcert.results.Records;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.rig.DeviceUris;
import dev.meshcert.rig.Rig;
import dev.meshcert.rig.file.RigFile;
import dev.meshcert.run.DeviceRun;
import dev.meshcert.run.RunListener;
import dev.meshcert.run.RunOptions;
import dev.meshcert.text.Secrets;
import dev.meshcert.text.UsageException;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The device that the system properties name. Cucumber's threads share it, and take turns. */
final class SharedRig {
    record Judged(ScenarioResult scenario, TestOutcome outcome) {}

    private static final Map<URI, FeatureSource> FEATURES = new HashMap<>();
    private static @Nullable RecoveringConnection connection;

    private SharedRig() {}

    static synchronized Judged run(URI feature, int line) {
        FeatureSource source = FEATURES.computeIfAbsent(feature, FeatureSource::read);
        Catalog catalog = source.catalog();
        Rule rule = source.ruleWithOnly(line);
        RecoveringConnection earlier = connection;
        RecoveringConnection open = connectionFor(catalog.protocol());
        List<String> reported = open.equals(earlier) ? open.troubles() : List.of();
        RunOptions options = RunOptions.of(seed(), strict());

        DeviceRun run = new DeviceRun(catalog, List.of(rule), open, options, RunListener.NONE);
        DeviceRun.complete(List.of(run));

        Secrets secrets = Secrets.of(open.rig().keys().asMap().values());
        List<RequirementResult> requirements = run.requirements().stream()
                .map(found ->
                        secrets.isEmpty() ? found : Records.editText(found, RequirementResult.class, secrets::hide))
                .toList();
        List<String> troubles = new ArrayList<>(run.troubles());
        reported.forEach(troubles::remove);
        troubles.replaceAll(secrets::hide);
        return judge(rule, requirements, troubles, options.strict());
    }

    /** The scenario also answers for any other requirement that it saw broken, and for a crash. */
    private static Judged judge(Rule rule, List<RequirementResult> found, List<String> troubles, boolean strict) {
        RequirementResult own = found.stream()
                .filter(requirement -> requirement.id().equals(rule.id()))
                .findFirst()
                .orElseThrow();
        RequirementResult deciding = own.fails(own.verdict(), strict)
                ? own
                : found.stream()
                        .filter(other -> other.fails(other.verdict(), strict))
                        .findFirst()
                        .orElse(own);
        TestOutcome outcome = TestOutcome.of(deciding, strict);
        boolean green = outcome.status() == TestCase.Status.PASSED || outcome.status() == TestCase.Status.SKIPPED;
        return new Judged(
                own.scenarios().get(0), green && !troubles.isEmpty() ? TestOutcome.broken(troubles) : outcome);
    }

    private static RecoveringConnection connectionFor(Protocol protocol) {
        if (connection == null || !connection.protocol().equals(Optional.of(protocol))) {
            disconnect();
            connection = RecoveringConnection.open(rig(), Optional.of(protocol));
        }
        return connection;
    }

    private static Rig rig() {
        String file = System.getProperty("meshcert.rig", "");
        String device = System.getProperty("meshcert.device", "");
        if (!file.isBlank() && !device.isBlank()) {
            throw new UsageException("give the property meshcert.device or meshcert.rig, not both");
        }
        return file.isBlank()
                ? DeviceUris.rig(device.isBlank() ? "reference" : device, Fields.NONE)
                : RigFile.read(Path.of(file), Fields.NONE).rig();
    }

    private static long seed() {
        String seed = System.getProperty("meshcert.seed", "1");
        try {
            return Long.parseLong(seed.strip());
        } catch (NumberFormatException e) {
            throw new UsageException("the property meshcert.seed takes a number, not '" + seed + "'");
        }
    }

    // A bare -Dmeshcert.strict counts, as a flag would.
    private static boolean strict() {
        return !System.getProperty("meshcert.strict", "false").strip().equalsIgnoreCase("false");
    }

    static synchronized void close() {
        FEATURES.clear();
        disconnect();
    }

    private static void disconnect() {
        if (connection != null) {
            connection.close();
            connection = null;
        }
    }
}
