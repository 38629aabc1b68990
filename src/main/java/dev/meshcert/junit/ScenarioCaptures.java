package dev.meshcert.junit;

import dev.meshcert.bench.Moment;
import dev.meshcert.capture.write.RunCapture;
import dev.meshcert.catalog.Rule;
import dev.meshcert.catalog.Scenario;
import dev.meshcert.protocol.Profile;
import dev.meshcert.protocol.Protocol;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.run.RunListener;
import java.io.ByteArrayOutputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;

/** Keeps each scenario's frames apart, since a requirement's evidence may come from any scenario. */
final class ScenarioCaptures implements RunListener {
    private final Map<String, byte[]> byLocation = new HashMap<>();
    private Consumer<RunCapture> connection = capture -> {};

    @Override
    public void connected(Protocol protocol, Profile profile) {
        connection = capture -> capture.connected(protocol, profile);
    }

    @Override
    public void finished(Rule rule, Scenario scenario, ScenarioResult result, List<Moment> history) {
        if (!history.isEmpty()) {
            RunCapture capture = new RunCapture();
            connection.accept(capture);
            capture.finished(rule, scenario, result, history);
            byLocation.put(scenario.location(), capture.files().get(RunCapture.FILE_NAME));
        }
    }

    /** A pcapng file with a section for each scenario; no bytes if none was run. */
    byte[] of(RequirementResult requirement) {
        ByteArrayOutputStream sections = new ByteArrayOutputStream();
        requirement.scenarios().stream()
                .map(ScenarioResult::location)
                .distinct()
                .map(byLocation::get)
                .filter(Objects::nonNull)
                .forEach(sections::writeBytes);
        return sections.toByteArray();
    }
}
