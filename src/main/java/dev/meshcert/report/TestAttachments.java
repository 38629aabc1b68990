package dev.meshcert.report;

import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.ScenarioResult;
import dev.meshcert.text.Printable;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Collectors;

/** A requirement's evidence, for test tools to attach. */
public final class TestAttachments {
    private TestAttachments() {}

    /** A page with each scenario's steps and sequence chart, as in report.html. */
    public static byte[] charts(RequirementResult requirement) {
        List<ScenarioResult> scenarios = requirement.scenarios();
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        try {
            Page.write(out, requirement.id(), page -> {
                for (int i = 0; i < scenarios.size(); i++) {
                    boolean opened = scenarios.get(i).verdict() == requirement.verdict();
                    ScenarioView.write(page, scenarios.get(i), ScenarioView.anchor(requirement, i), opened);
                }
            });
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return out.toByteArray();
    }

    /** Every entry, with each frame's bytes. */
    public static String trace(ScenarioResult scenario) {
        return TraceText.whole(scenario.trace()).stream()
                .map(Printable::of)
                .collect(Collectors.joining("\n", "", "\n"));
    }
}
