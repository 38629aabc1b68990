package dev.meshcert.cli;

import dev.meshcert.report.ResultsReader;
import dev.meshcert.results.RequirementResult;
import dev.meshcert.results.RunResult;
import dev.meshcert.results.Verdict;
import dev.meshcert.text.UsageException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** An earlier run, of which only what went wrong is to be run again. */
record Rerun(Path path, RunResult earlier) {
    private static final String REFERENCE = "reference";

    /** Results never choose the device, since a stored {@code exec:} command may be anyone's. */
    static Rerun of(Path path, boolean deviceIsGiven) {
        RunResult earlier = ResultsReader.read(path);

        if (!deviceIsGiven && !earlier.rig().equals(REFERENCE)) {
            throw new UsageException(
                    path + " is about '" + earlier.rig() + "'; name the device again with --device or --rig");
        }
        return new Rerun(path, earlier);
    }

    /** What was broken or inconclusive, what a disturbed run left out, and the scenarios that showed a breach. */
    List<String> ids() {
        Set<String> ids = new LinkedHashSet<>();
        for (RequirementResult requirement : earlier.requirements()) {
            Verdict verdict = requirement.verdict();
            if (verdict.isBreach()
                    || verdict == Verdict.INCONCLUSIVE
                    || (verdict == Verdict.NOT_RUN && !earlier.troubles().isEmpty())) {
                ids.add(requirement.id());
                requirement.scenarios().forEach(scenario -> {
                    if (scenario.seenIn() != null) {
                        ids.add(scenario.seenIn());
                    }
                });
            }
        }
        if (ids.isEmpty()) {
            throw new UsageException("nothing failed in " + path + ", so there is nothing to run again");
        }
        return List.copyOf(ids);
    }
}
